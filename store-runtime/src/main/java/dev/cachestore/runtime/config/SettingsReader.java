package dev.cachestore.runtime.config;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.cachestore.protocol.changelog.Changelog;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns variables into {@link StoreSettings}: their defaults, their limits, and the combinations that make no sense. */
final class SettingsReader {
    private static final String PATH =
            "(?=.{1,256}$)(?!/(stores|batch|export|watch|flush-store|status-store|scan-store)(/|$))(/(?!\\.{1,2}(/|$))[\\w.~-]+)+";
    static final int LAST_PORT = 65_535;
    private static final List<Variable> REQUIRED =
            List.of(Variable.STORE_ID, Variable.SOURCE_TOPIC, Variable.CHANGELOG_TOPIC, Variable.KAFKA_BROKERS);

    private final ConfigValues variables;
    private final List<String> warnings = new ArrayList<>();

    SettingsReader(ConfigValues variables) {
        this.variables = variables;
    }

    StoreSettings read(@Nullable String function) {
        variables.require(
                REQUIRED,
                variables.isFromYaml()
                        ? ""
                        : "For example: STORE_ID=customers SOURCE_TOPIC=customers CHANGELOG_TOPIC=customers-changelog KAFKA_BROKERS=localhost:9092");
        String source = variables.name(Variable.SOURCE_TOPIC).orElseThrow();
        String changelog = variables.name(Variable.CHANGELOG_TOPIC).orElseThrow();
        if (source.equals(changelog)) {
            throw variables.wrong(Variable.CHANGELOG_TOPIC, "another topic than SOURCE_TOPIC: the store writes to it");
        }

        String unneeded = Stream.of(Variable.READER_POOL_SIZE, Variable.INNER_BUFFER)
                .filter(variable -> variables.text(variable).isPresent())
                .map(Variable::name)
                .collect(joining(" and "));
        if (!unneeded.isEmpty()) {
            warnings.add(unneeded + ": not needed, because reads take no lock and pass through no queue.");
        }

        StoreSettings.Ports listeners = listeners();
        String pod = variables.name(Variable.POD_NAME).orElseGet(() -> hostAndPort(listeners.port()));
        String identity = variables
                .name(Variable.POD_NAMESPACE)
                .map(namespace -> namespace + "." + pod)
                .orElse(pod);
        StoreSettings.Batching batching = new StoreSettings.Batching(
                variables
                        .number(Variable.AUTO_FLUSH_COUNT, 1, Integer.MAX_VALUE)
                        .orElse(100_000),
                Duration.ofSeconds(
                        variables.number(Variable.AUTO_FLUSH_SECONDS, 1, 600).orElse(1)));
        Map<String, String> consumer =
                KafkaPropertiesReader.consumer(variables, Variable.KAFKA_CONSUMER_PROPERTIES, warnings);
        ConnectionSettingsReader connections = new ConnectionSettingsReader(variables);
        StoreSettings.Role role = role();
        StoreSettings.Routes routes = routes();
        KafkaClientSettings kafka = new KafkaClientSettings(
                brokers(),
                identity,
                Changelog.group(changelog),
                batching.time(),
                connections.kafka(consumer),
                consumer,
                KafkaPropertiesReader.producer(variables, Variable.KAFKA_PRODUCER_PROPERTIES, warnings),
                KafkaPropertiesReader.consumer(variables, Variable.KAFKA_CHANGELOG_PROPERTIES, warnings));
        return new StoreSettings(
                variables.name(Variable.STORE_ID).orElseThrow(),
                pod,
                identity,
                new SourceSettingsReader(variables)
                        .read(source, changelog, !role.ingestOff() || routes.writes(), function),
                changelog,
                variables.number(Variable.CHANGELOG_PARTITIONS, 1, 1024).orElse(null),
                role,
                batching,
                kafka,
                connections.redis(),
                listeners,
                routes,
                List.copyOf(warnings));
    }

    private String brokers() {
        String rule = "host:port, or several with commas between them";
        List<String> brokers = variables
                .list(Variable.KAFKA_BROKERS, "([A-Za-z_]+://)?([\\w.-]+|\\[[\\p{XDigit}:.]+]):\\d{1,5}", rule)
                .orElseThrow();
        if (brokers.stream()
                .anyMatch(broker -> Integer.parseInt(broker.substring(broker.lastIndexOf(':') + 1)) > LAST_PORT)) {
            throw variables.wrong(Variable.KAFKA_BROKERS, "host:port, with a port of at most " + LAST_PORT);
        }
        return String.join(",", brokers);
    }

    private StoreSettings.Ports listeners() {
        int port = variables.number(Variable.HTTP_PORT, 0, LAST_PORT).orElse(8080);
        int adminPort = variables.number(Variable.ADMIN_PORT, 0, LAST_PORT).orElse(9090);
        if (port == adminPort && port != 0) {
            throw new SettingsException(
                    "HTTP_PORT and ADMIN_PORT are both %d. Give each its own port.".formatted(port));
        }
        return new StoreSettings.Ports(
                variables
                        .matching(
                                Variable.HTTP_HOST,
                                "[\\w.-]+|[\\p{XDigit}.]*:[\\p{XDigit}.]*:[\\p{XDigit}:.]*",
                                "an address of this machine, with no port")
                        .orElse("0.0.0.0"),
                port,
                adminPort,
                Duration.ofSeconds(
                        variables.number(Variable.HTTP_DRAIN_SECONDS, 0, 600).orElse(0)));
    }

    private StoreSettings.Role role() {
        StoreSettings.Role role = new StoreSettings.Role(
                variables.text(Variable.PLACEMENT_FILE).map(Path::of).orElse(null),
                partitions(Variable.PARTITIONS),
                partitions(Variable.PARTITIONS_REPLICA),
                variables.flag(Variable.USE_REPLICA_ONLY),
                variables.flag(Variable.USE_PROCESSING_ONLY),
                variables.flag(Variable.WAIT_FOR_REPLICAS),
                variables.number(Variable.INITIAL_CAPACITY, 0, 1_000_000_000).orElse(0));
        boolean named = !role.primary().isEmpty() || !role.secondary().isEmpty();
        if (role.ingestOff() && role.ingestOnly()) {
            throw new SettingsException(
                    "USE_REPLICA_ONLY and USE_PROCESSING_ONLY together leave nothing to do. Unset one.");
        }
        if (role.placementFile() != null && (named || role.ingestOnly())) {
            throw new SettingsException(
                    "PLACEMENT_FILE says what to hold. Unset it, or unset PARTITIONS, PARTITIONS_REPLICA and USE_PROCESSING_ONLY.");
        }
        if (role.ingestOnly() && named) {
            warnings.add(
                    "PARTITIONS and PARTITIONS_REPLICA have no effect with USE_PROCESSING_ONLY, which holds nothing.");
        }
        return role;
    }

    private Set<Integer> partitions(Variable variable) {
        return variables
                .list(variable, "\\d{1,6}", "partition numbers with commas between them, such as 0,1,2")
                .orElse(List.of())
                .stream()
                .map(Integer::valueOf)
                .collect(toSet());
    }

    private StoreSettings.Routes routes() {
        List<String> paths = variables
                .list(
                        Variable.HTTP_PATHS,
                        PATH,
                        "paths such as /api/users, with no '/' at the end, and outside the store's own routes")
                .orElse(List.of());
        if (paths.stream()
                .anyMatch(one -> paths.stream()
                                .filter(other -> StoreSettings.Routes.overlap(one, other))
                                .count()
                        > 1)) {
            throw variables.wrong(Variable.HTTP_PATHS, "paths of which none is, or is inside, another");
        }
        Path read = variables.text(Variable.HTTP_READ_TOKEN_FILE).map(Path::of).orElse(null);
        Path write =
                variables.text(Variable.HTTP_WRITE_TOKEN_FILE).map(Path::of).orElse(null);
        return new StoreSettings.Routes(
                paths,
                variables.flag(Variable.HTTP_WRITES),
                variables.text(Variable.HTTP_KEY_FIELD).orElse(""),
                Duration.ofSeconds(variables
                        .number(Variable.HTTP_CACHE_MAX_AGE_SECONDS, 0, 31_536_000)
                        .orElse(0)),
                read == null && write == null ? null : new StoreSettings.TokenFiles(read, write));
    }

    private static String hostAndPort(int port) {
        String host;
        try {
            host = InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException unresolvable) {
            // The name is known even so: the message starts with it.
            host = String.valueOf(unresolvable.getMessage()).replaceFirst(":.*", "");
        }
        return host.replaceAll("[^A-Za-z0-9._-]", "-") + "-"
                + (port == 0 ? "pid" + ProcessHandle.current().pid() : port);
    }
}
