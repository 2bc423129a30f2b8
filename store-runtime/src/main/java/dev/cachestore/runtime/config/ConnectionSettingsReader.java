package dev.cachestore.runtime.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.cachestore.protocol.security.KafkaSecurity;
import dev.cachestore.protocol.security.Tls;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads how to reach Kafka, the registry and Redis. These settings hold secrets, so no message here quotes one. */
final class ConnectionSettingsReader {
    /** librdkafka's client settings that stand for a variable of ours. */
    static final Map<String, Variable> LIBRDKAFKA = Map.of(
            "sasl.username", Variable.KAFKA_SASL_USERNAME,
            "sasl.password", Variable.KAFKA_SASL_PASSWORD,
            "ssl.ca.location", Variable.KAFKA_TLS_CA,
            "ssl.certificate.location", Variable.KAFKA_TLS_CERTIFICATE,
            "ssl.key.location", Variable.KAFKA_TLS_KEY);

    private final ConfigValues variables;

    ConnectionSettingsReader(ConfigValues variables) {
        this.variables = variables;
    }

    /** {@code properties} are the source consumer's. What they have of {@link #LIBRDKAFKA} is a default for ours. */
    KafkaSecurity kafka(Map<String, String> properties) {
        Map<Variable, ConfigValue> defaults = new HashMap<>();
        String label = variables.label(Variable.KAFKA_CONSUMER_PROPERTIES) + ": ";
        LIBRDKAFKA.forEach((name, variable) -> Optional.ofNullable(properties.get(name))
                .ifPresent(text -> defaults.put(variable, new ConfigValue(text, label + name))));
        if (properties.containsKey("sasl.username") && properties.containsKey("sasl.mechanism")) {
            defaults.put(
                    Variable.KAFKA_SASL_MECHANISM,
                    new ConfigValue(properties.get("sasl.mechanism"), label + "sasl.mechanism"));
        }
        return new ConnectionSettingsReader(variables.withDefaults(defaults)).kafka();
    }

    @Nullable
    Endpoint registry() {
        return endpoint(
                Variable.SCHEMA_REGISTRY_URL,
                "http",
                "https",
                Variable.SCHEMA_REGISTRY_USERNAME,
                Variable.SCHEMA_REGISTRY_PASSWORD,
                tls(
                        Variable.SCHEMA_REGISTRY_TLS_CA,
                        Variable.SCHEMA_REGISTRY_TLS_CERTIFICATE,
                        Variable.SCHEMA_REGISTRY_TLS_KEY));
    }

    StoreSettings.@Nullable Redis redis() {
        boolean wanted =
                variables.choice(Variable.STORAGE_TYPE, "Memory", "Redis").equals("Redis");
        Endpoint endpoint = endpoint(
                Variable.STORAGE_URL,
                "redis",
                "rediss",
                Variable.STORAGE_USERNAME,
                Variable.STORAGE_PASSWORD,
                tls(Variable.STORAGE_TLS_CA, Variable.STORAGE_TLS_CERTIFICATE, Variable.STORAGE_TLS_KEY));
        if (wanted != (endpoint != null)) {
            throw new SettingsException("%s=Redis and %s go together. Set both, or neither."
                    .formatted(variables.label(Variable.STORAGE_TYPE), variables.label(Variable.STORAGE_URL)));
        }
        if (endpoint != null && !URI.create(endpoint.url()).getPath().matches("(/\\d{1,5})?")) {
            throw new SettingsException(
                    variables.label(Variable.STORAGE_URL) + " may end only in a database's number, such as /0.");
        }
        String prefix = variables
                .matching(
                        Variable.STORAGE_PREFIX,
                        "[!-~]{1,128}",
                        "at most 128 printable ASCII characters, with no space")
                .orElse("cachestore");
        return endpoint == null ? null : new StoreSettings.Redis(endpoint, prefix);
    }

    private KafkaSecurity kafka() {
        Tls tls = tls(Variable.KAFKA_TLS_CA, Variable.KAFKA_TLS_CERTIFICATE, Variable.KAFKA_TLS_KEY);
        boolean secure = variables.flag(Variable.KAFKA_TLS) || !tls.equals(Tls.DEFAULT);
        List<Variable> sasl = List.of(Variable.KAFKA_SASL_USERNAME, Variable.KAFKA_SASL_PASSWORD);
        if (variables.text(Variable.KAFKA_SASL_MECHANISM).isEmpty()
                && sasl.stream().allMatch(variable -> variables.text(variable).isEmpty())) {
            return new KafkaSecurity(secure ? tls : null, null);
        }
        variables.require(sasl, "SASL needs a user's name and password.");
        return new KafkaSecurity(
                secure ? tls : null,
                new KafkaSecurity.Sasl(
                        variables.choice(Variable.KAFKA_SASL_MECHANISM, "SCRAM-SHA-512", "SCRAM-SHA-256", "PLAIN"),
                        variables.text(Variable.KAFKA_SASL_USERNAME).orElseThrow(),
                        variables.secret(Variable.KAFKA_SASL_PASSWORD).orElseThrow()));
    }

    /** Credentials may also be in the URL. They are taken out, because the URL is shown. */
    private @Nullable Endpoint endpoint(
            Variable url, String plain, String secure, Variable username, Variable password, Tls tls) {
        if (variables.text(url).isEmpty()) {
            return null;
        }
        Matcher parts = Pattern.compile(
                        "(%s|%s)://(?:([^:/]*)(?::(.*))?@)?((?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?(?:/[\\w./~-]*?)??)/*"
                                .formatted(plain, secure))
                .matcher(variables.text(url).orElseThrow());
        if (!parts.matches()
                || (parts.group(5) != null && Integer.parseInt(parts.group(5)) > SettingsReader.LAST_PORT)) {
            throw new SettingsException("%s must be one URL, such as %s://host:port or %s://host:port."
                    .formatted(variables.label(url), plain, secure));
        }
        if (parts.group(1).equals(plain) && !tls.equals(Tls.DEFAULT)) {
            throw new SettingsException(
                    "%s must start with %s://, since it has TLS settings.".formatted(variables.label(url), secure));
        }
        return new Endpoint(
                parts.group(1) + "://" + parts.group(4),
                variables.text(username).orElseGet(() -> unescaped(parts.group(2))),
                variables.secret(password).orElseGet(() -> unescaped(parts.group(3))),
                tls);
    }

    private static String unescaped(@Nullable String credential) {
        return credential == null
                ? ""
                : URLDecoder.decode(
                        credential.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
    }

    private Tls tls(Variable authorities, Variable certificate, Variable key) {
        try {
            return Tls.of(pem(authorities), pem(certificate), pem(key));
        } catch (IllegalArgumentException e) {
            throw new SettingsException("%s, %s and %s: %s."
                    .formatted(
                            variables.label(authorities),
                            variables.label(certificate),
                            variables.label(key),
                            e.getMessage()));
        }
    }

    /** The text itself, a file, or a folder in which every {@code *.crt} counts, as in a mounted Secret. */
    private String pem(Variable variable) {
        String given = variables.text(variable).orElse("");
        if (given.isEmpty() || given.contains("-----BEGIN")) {
            return given;
        }
        String what = "The file that " + variables.label(variable) + " names";
        try (Stream<Path> files = Files.isDirectory(Path.of(given))
                ? Files.list(Path.of(given)).filter(file -> file.toString().endsWith(".crt"))
                : Stream.of(Path.of(given))) {
            // Never empty, which would mean that none was given.
            return files.sorted().map(file -> TextFile.read(file, what)).collect(joining("\n", "", "\n"));
        } catch (IOException | InvalidPathException e) {
            throw new SettingsException(what + " cannot be read. Give PEM text, or the path of a file or a folder.");
        }
    }
}
