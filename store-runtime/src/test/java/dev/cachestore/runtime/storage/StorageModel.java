package dev.cachestore.runtime.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.protocol.json.Json;
import dev.cachestore.runtime.simulation.ManualTime;
import dev.cachestore.runtime.storage.index.FieldMatch;
import dev.cachestore.runtime.storage.index.IndexedField;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** Random records from three source partitions, with restarts, against a map that has each key's winner. */
public final class StorageModel {
    private static final int KEYS = 60;

    private final Random random;
    private final Function<StorageContext, Storage> storages;
    private final boolean hasIndexes;
    private final ManualTime time = new ManualTime();
    private final List<KeyChange> log = new ArrayList<>();
    private final NavigableMap<String, KeyChange> winners = new TreeMap<>();
    private Storage storage;
    private TestPartition partition;
    private List<String> indexed;

    /** Each storage that the function makes must find what the one before has kept. */
    public StorageModel(long seed, boolean hasIndexes, Function<StorageContext, Storage> storages) {
        this.random = new Random(seed);
        this.storages = storages;
        this.hasIndexes = hasIndexes;
    }

    public void run() {
        start();
        try {
            for (int step = 0; step < 40; step++) {
                time.advance(Duration.ofSeconds(random.nextInt(5)));
                List<KeyChange> changes = new ArrayList<>();
                List<Boolean> won = Stream.generate(this::nextRecord)
                        .limit(random.nextInt(30))
                        .peek(changes::add)
                        .map(this::merge)
                        .toList();
                assertThat(partition.apply(changes)).isEqualTo(won);
                if (random.nextInt(3) == 0) {
                    assertThat(partition.maintain()).isTrue();
                    storage.maintain();
                }
                if (random.nextInt(10) == 0) {
                    storage.close();
                    start();
                }
                assertSame();
            }
        } finally {
            storage.close();
        }
    }

    private void start() {
        indexed = Stream.of("a", "b")
                .filter(field -> hasIndexes && random.nextBoolean())
                .toList();
        storage = storages.apply(TestPartition.context(time, indexed.toArray(String[]::new)));
        partition = new TestPartition(storage, 1);
        assertThat(partition.apply(log.subList((int) partition.position, log.size())))
                .isNotNull();
    }

    /** Timestamps go back and forth, also within a source partition. A tenth of the records are repeats, as repairs are. */
    private KeyChange nextRecord() {
        if (!log.isEmpty() && random.nextInt(10) == 0) {
            return log.get(random.nextInt(log.size()));
        }
        String value = "{\"a\":%d,\"b\":[%d,%d],\"c\":\"%s\"}"
                .formatted(
                        random.nextInt(3),
                        random.nextInt(3),
                        random.nextInt(3),
                        "x".repeat(random.nextInt(40) == 0 ? 16_370 + random.nextInt(60) : 1));
        return new KeyChange(
                key().getBytes(UTF_8),
                new RecordOrigin(
                        ContentType.JSON,
                        random.nextInt(3),
                        log.size(),
                        time.wallTime().toEpochMilli() - random.nextInt(20_000),
                        0),
                random.nextInt(4) == 0 ? null : value.getBytes(UTF_8));
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean merge(KeyChange change) {
        log.add(change);
        return winners.merge(
                        new String(change.key(), UTF_8),
                        change,
                        (known, next) -> known.origin().supersedes(next.origin()) ? known : next)
                == change;
    }

    private String key() {
        return "k" + random.nextInt(KEYS);
    }

    private void assertSame() {
        NavigableMap<String, String> expected = new TreeMap<>();
        winners.forEach((key, winner) -> {
            if (winner.value() != null) {
                expected.put(key, new String(winner.value(), UTF_8));
            }
        });
        assertThat(partition.stored.keys()).isEqualTo(expected.size());
        assertThat(partition.entries(Selection.ALL)).isEqualTo(expected);
        String key = key();
        assertThat(partition.find(key)).isEqualTo(Optional.ofNullable(expected.get(key)));
        assertThat(partition.stored.latestChange(key.getBytes(UTF_8)).map(KeyChange::origin))
                .isEqualTo(Optional.ofNullable(winners.get(key)).map(KeyChange::origin));

        String to = key();
        String field = indexed.isEmpty() || random.nextBoolean() ? null : indexed.get(random.nextInt(indexed.size()));
        String value = String.valueOf(random.nextInt(3));
        expected.entrySet()
                .removeIf(entry -> entry.getKey().compareTo(key) < 0
                        || entry.getKey().compareTo(to) >= 0
                        || (field != null
                                && !Json.read(entry.getValue(), JsonNode.class)
                                        .get(field)
                                        .toString()
                                        .contains(value)));
        Selection selection = new Selection(
                new KeyRange(key.getBytes(UTF_8), to.getBytes(UTF_8)),
                field == null ? null : new FieldMatch(new IndexedField(field), value));
        assertThat(partition.entries(selection)).isEqualTo(expected);
        assertThat(lastKeys(selection))
                .isEqualTo(expected.descendingKeySet().stream().limit(3).toList());
    }

    private List<String> lastKeys(Selection selection) {
        NavigableSet<String> last = new TreeSet<>();
        partition.stored.forFirstKeys(selection, KeyOrder.DESCENDING, entry -> {
            if (selection.range().contains(entry.key())) {
                last.add(new String(entry.key(), UTF_8));
            }
            return last.size() < 3;
        });
        return last.descendingSet().stream().limit(3).toList();
    }
}
