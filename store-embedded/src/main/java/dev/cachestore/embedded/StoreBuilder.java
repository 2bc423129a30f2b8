package dev.cachestore.embedded;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.cachestore.protocol.Internal;
import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.settings.Settings;
import dev.cachestore.runtime.assembly.LibraryOptions;
import dev.cachestore.runtime.assembly.StoreFactory;
import dev.cachestore.runtime.assembly.StoreHost;
import dev.cachestore.runtime.config.SettingsException;
import dev.cachestore.runtime.config.StoreSettings;
import dev.cachestore.runtime.config.parsing.SettingsReader;
import dev.cachestore.runtime.copies.TableMemoryLimit;
import dev.cachestore.runtime.engine.StoreInstance;
import dev.cachestore.runtime.metrics.StoreMetrics;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Describes an {@link EmbeddedStore}. It needs {@link #brokers}, and either {@link #source} or {@link #follow}. */
public final class StoreBuilder<K, V> {
    private final Class<K> keyType;
    private final Class<V> valueType;
    private final Map<String, String> variables = new HashMap<>();
    private final List<Listener<K, V>> listeners = new ArrayList<>();
    private ObjectMapper mapper = JsonMapper.builder()
            .addModule(new JavaTimeModule())
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .build();
    private long memoryBytes = TableMemoryLimit.ofThisProcess() / 2;
    private @Nullable MeterRegistry registry;
    private @Nullable JavaTransform<K, ?, V> transform;
    private @Nullable String followed;
    private boolean writable;

    StoreBuilder(Class<K> keyType, Class<V> valueType) {
        this.keyType = keyType;
        this.valueType = valueType;
        // Several stores may share a process, and a name that two have would make them fence each other.
        variables.put(Settings.POD_NAME.variable(), "embedded-" + UUID.randomUUID());
    }

    /** As {@code host:port}, with commas between several. */
    public StoreBuilder<K, V> brokers(String brokers) {
        return set(Settings.KAFKA_BROKERS.variable(), brokers);
    }

    /**
     * Reads a topic with no changelog. It needs only the right to read that topic, and creates nothing. After a
     * restart it has only the keys that the topic still has, so the topic should be compacted.
     */
    public StoreBuilder<K, V> source(String topic) {
        return source(topic, topic, "").set(Settings.CHANGELOG_ENABLED.variable(), "false");
    }

    /** Ingests a topic into a changelog of this store's own. Processes that give the same three share the work. */
    public StoreBuilder<K, V> source(String name, String topic, String changelogTopic) {
        return set(Settings.STORE_ID.variable(), name)
                .set(Settings.SOURCE_TOPIC.variable(), topic)
                .set(Settings.CHANGELOG_TOPIC.variable(), changelogTopic);
    }

    /** Keeps a copy of another store, from its changelog, which also says what its formats are. It ingests nothing. */
    public StoreBuilder<K, V> follow(String changelogTopic) {
        followed = changelogTopic;
        return this;
    }

    /** Any of the jar's settings, by the name of its variable, such as {@code VALUE_FORMAT}. The environment is not read. */
    public StoreBuilder<K, V> set(String variable, String value) {
        if (Settings.all().stream().noneMatch(known -> known.variable().equals(variable))
                || variable.matches("HTTP_.*|ADMIN_PORT")) {
            throw new IllegalArgumentException(
                    "The library has no setting %s. It takes the jar's variables, but for those of HTTP."
                            .formatted(variable));
        }
        variables.put(variable, value);
        return this;
    }

    /**
     * Adds an index, for {@link EmbeddedStore#lookup}.
     *
     * @param field a dotted path into the value's JSON, such as {@code contact.email}
     */
    public StoreBuilder<K, V> index(String name, String field) {
        if (!name.matches(Settings.INDEX_NAME_PATTERN) || !field.matches(Settings.INDEX_FIELD_PATTERN)) {
            throw new IllegalArgumentException(
                    "An index has a name of letters, digits, '.', '_' and '-', and a field such as contact.email, with no comma, '=' or space.");
        }
        variables.merge(Settings.INDEXES.variable(), name + "=" + field, (earlier, added) -> earlier + "," + added);
        return this;
    }

    /** Allows {@link EmbeddedStore#put}, {@link EmbeddedStore#delete} and {@link EmbeddedStore#write}. */
    public StoreBuilder<K, V> writable() {
        writable = true;
        return this;
    }

    /**
     * Stores what the function makes of each value. Null removes the key, and an exception makes the record a bad one.
     * It may be called more than once for a record, and from several threads, so it should depend on its arguments alone.
     *
     * @param name is kept in the changelog, which then refuses any other. Change it, and the changelog, with the
     *     function.
     */
    public <S> StoreBuilder<K, V> transform(
            String name, Class<S> sourceType, BiFunction<? super K, ? super S, ? extends @Nullable V> function) {
        transform = new JavaTransform<>(name, sourceType, function);
        return this;
    }

    public StoreBuilder<K, V> listener(Listener<K, V> listener) {
        listeners.add(listener);
        return this;
    }

    /** The store's meters are there until it is closed. The program brings Micrometer. */
    public StoreBuilder<K, V> metrics(MeterRegistry meters) {
        registry = meters;
        return this;
    }

    /** In place of one that knows {@code java.time} and ignores unknown fields. */
    public StoreBuilder<K, V> mapper(ObjectMapper json) {
        mapper = json;
        return this;
    }

    /** How much of the heap the entries may take. The default is about two fifths of it. */
    public StoreBuilder<K, V> memoryBytes(long bytes) {
        if (bytes <= 0) {
            throw new IllegalArgumentException("memoryBytes must be more than 0.");
        }
        memoryBytes = bytes;
        return this;
    }

    /**
     * Returns while the store loads. Throws IllegalArgumentException for a wrong setting. With {@link #follow} it first
     * asks Kafka about the changelog, and throws a {@link StoreException} if it cannot.
     */
    public EmbeddedStore<K, V> start() {
        return startIn(StoreHost.NONE);
    }

    /** Not for programs to call. */
    @Internal
    public EmbeddedStore<K, V> startIn(StoreHost host) {
        TypeBinding<K> keys = new TypeBinding<>(keyType, mapper);
        TypeBinding<V> values = new TypeBinding<>(valueType, mapper);
        try {
            if (followed != null && (transform != null || variables.containsKey(Settings.STORE_ID.variable()))) {
                throw new SettingsException("A store that follows another has no source and no transform of its own.");
            }
            if (followed == null && !variables.containsKey(Settings.STORE_ID.variable())) {
                throw new SettingsException(
                        "Call source(topic), source(name, topic, changelogTopic) or follow(changelogTopic).");
            }
            Changelog changelog = followed == null ? null : FollowerSettings.open(variables, followed);
            if (writable) {
                // Only to check that writes are possible. Whether HTTP takes them is the host's to say.
                var unused = settings(changelog, Map.of(Settings.HTTP_WRITES.variable(), "true"));
            }
            StoreSettings settings = settings(changelog, host.variables());
            if (!settings.storage().seesEveryChange() && !listeners.isEmpty()) {
                throw new SettingsException(
                        "Listeners need storage in memory: on disk or in Redis, a store can start with entries that no listener has heard of.");
            }
            settings.warnings()
                    .forEach(warning ->
                            LoggerFactory.getLogger(StoreBuilder.class).warn("{}", warning));
            LibraryOptions options = new LibraryOptions(
                    transform == null ? null : transform.boundTo(keys, values),
                    listeners.isEmpty() ? null : new ListenerNotifier<>(keys, values, List.copyOf(listeners)),
                    changelog);
            StoreInstance store = StoreFactory.create(settings, memoryBytes, options);
            Runnable stop = host.start(store, memoryBytes);
            StoreMetrics metrics = registry == null ? null : new StoreMetrics(store::status, registry);
            return new EmbeddedStore<>(store, keys, values, writable, () -> {
                stop.run();
                if (metrics != null) {
                    metrics.close();
                }
            });
        } catch (SettingsException e) {
            throw new IllegalArgumentException(e.getMessage());
        }
    }

    private StoreSettings settings(@Nullable Changelog changelog, Map<String, String> more) {
        Map<String, String> all = new HashMap<>(variables);
        all.putAll(more);
        return changelog == null
                ? SettingsReader.fromVariables(all, transform == null ? null : transform.name())
                : FollowerSettings.settings(all, changelog);
    }
}
