package dev.cachestore.runtime.storage.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.dynatrace.hash4j.hashing.Hasher64;
import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    private static final int[] VALUE_SIZES = {0, 1, 100, 100, 100, 127, 128, 3000, 16_384, 300_000};

    @Property(seed = "1")
    void behavesLikeAMap(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 3000) int keys,
            @ForAll @IntRange(max = 5000) int expected) {
        compareWithAMap(new Table(expected, seed), new Random(seed), keys);
    }

    @Property(seed = "1")
    void behavesLikeAMapWhenEveryHashCollides(@ForAll long seed, @ForAll("edgeHashes") long hash) {
        Hasher64 constant = (Hasher64) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Hasher64.class}, (self, method, args) -> hash);

        compareWithAMap(new Table(0, constant), new Random(seed), 100);
    }

    @Provide
    Arbitrary<Long> edgeHashes() {
        return Arbitraries.of(0L, 1L, -1L);
    }

    @Test
    void overwritesAndDeletesGiveTheirSpaceBack() {
        int keys = 50_000;
        Table table = new Table(0, 1);
        IntStream.range(0, keys).forEach(key -> table.put(key(key), origin(0), new byte[100]));
        long fresh = table.bytes();

        new Random(1).ints(10L * keys, 0, keys).forEach(key -> table.put(key(key), origin(0), new byte[100]));
        assertThat((double) table.bytes()).isLessThan(1.35 * fresh);

        IntStream.range(0, keys).forEach(key -> table.remove(key(key)));
        assertThat(table.size()).isZero();
        assertThat(table.bytes()).isLessThan(fresh / 20);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 200})
    void readersNeverMissAKeyOrSeeAnOlderOrTornValue(int steadyKeys) {
        readDuringWrites(steadyKeys, 80_000);
    }

    /** Long enough for the optimizing compiler, which may reorder what is not fenced. */
    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {1, 200})
    void readersStayRightThroughAMillionWrites(int steadyKeys) {
        readDuringWrites(steadyKeys, 1_000_000);
    }

    /** The writer rewrites keys that always exist, while other keys come and go to make the index grow and shrink. */
    private static void readDuringWrites(int steadyKeys, int writes) {
        Table table = new Table(0, 1);
        AtomicLongArray written = new AtomicLongArray(steadyKeys);
        IntStream.range(0, steadyKeys).forEach(key -> table.put(key(key), origin(0), value(key, 0)));
        AtomicBoolean writing = new AtomicBoolean(true);
        CountDownLatch reading = new CountDownLatch(3);
        List<CompletableFuture<Void>> readers = IntStream.range(0, 3)
                .mapToObj(reader -> CompletableFuture.runAsync(
                        () -> {
                            Random random = new Random(reader);
                            reading.countDown();
                            while (writing.get()) {
                                if (reader == 0) {
                                    assertEachOnce(table, steadyKeys);
                                }
                                int key = random.nextInt(steadyKeys);
                                long atLeast = written.get(key);
                                StoredEntry entry = table.get(key(key));
                                if (entry == null
                                        || entry.origin().offset() < atLeast
                                        || !Arrays.equals(
                                                entry.value(),
                                                value(key, entry.origin().offset()))) {
                                    throw new AssertionError(
                                            "Key " + key + " was read wrongly after version " + atLeast);
                                }
                            }
                        },
                        task -> new Thread(task).start()))
                .toList();
        await().until(() -> reading.getCount() == 0);

        try {
            for (int version = 1; version <= writes; version++) {
                int key = version % steadyKeys;
                table.put(key(key), origin(version), value(key, version));
                written.set(key, version);
                byte[] passing = key(steadyKeys + version % 20_000);
                if (version / 20_000 % 2 == 0) {
                    table.put(passing, origin(version), new byte[8]);
                } else {
                    table.remove(passing);
                }
            }
        } finally {
            writing.set(false);
        }

        assertThat(readers).allSatisfy(reader -> assertThat(reader).succeedsWithin(Duration.ofMinutes(1)));
    }

    private static void assertEachOnce(Table table, int steadyKeys) {
        Set<ByteBuffer> seen = new HashSet<>();
        table.forEach(
                entry -> assertThat(seen.add(ByteBuffer.wrap(entry.key()))).isTrue());
        assertThat(IntStream.range(0, steadyKeys)).allMatch(key -> seen.contains(ByteBuffer.wrap(key(key))));
    }

    private static void compareWithAMap(Table table, Random random, int keys) {
        Map<Integer, byte[]> values = new HashMap<>();
        Map<Integer, RecordOrigin> origins = new HashMap<>();
        for (int step = 0; step < 8000; step++) {
            int key = random.nextInt(keys);
            // Phases of mostly puts and mostly removes, so that the table both grows and shrinks.
            if (random.nextInt(10) < (step / 2000 % 2 == 0 ? 1 : 8)) {
                table.remove(key(key));
                values.remove(key);
                origins.remove(key);
            } else {
                byte[] value = new byte[VALUE_SIZES[random.nextInt(random.nextInt(100) == 0 ? VALUE_SIZES.length : 8)]];
                Arrays.fill(value, (byte) step);
                table.put(key(key), origin(step), value);
                values.put(key, value);
                origins.put(key, origin(step));
            }
            assertThat(table.size()).isEqualTo(values.size());
            if (step % 1000 == 999) {
                List<RecordOrigin> scanned = new ArrayList<>();
                table.forEach(entry -> scanned.add(entry.origin()));
                assertThat(scanned).hasSameSizeAs(origins.values());
                assertThat(new HashSet<>(scanned)).isEqualTo(new HashSet<>(origins.values()));
                assertThat(Stream.of(table.getAll(IntStream.range(0, keys)
                                        .mapToObj(TableTest::key)
                                        .toList()))
                                .map(entry -> entry == null ? null : entry.origin())
                                .toList())
                        .isEqualTo(
                                IntStream.range(0, keys).mapToObj(origins::get).toList());
            }
            for (int checked : step % 1000 == 999 ? IntStream.range(0, keys).toArray() : new int[] {key}) {
                StoredEntry entry = table.get(key(checked));
                assertThat(entry == null ? null : entry.origin()).isEqualTo(origins.get(checked));
                assertThat(Arrays.equals(entry == null ? null : entry.value(), values.get(checked)))
                        .isTrue();
            }
        }
    }

    /** Key 0 is empty, and some keys need two bytes for their length. */
    private static byte[] key(int number) {
        return (number == 0 ? "" : number + (number % 97 == 0 ? "k".repeat(200) : "")).getBytes(UTF_8);
    }

    private static byte[] value(int key, long version) {
        return (key + "@" + version + ";").repeat(1 + (int) (version % 40)).getBytes(UTF_8);
    }

    private static RecordOrigin origin(long offset) {
        return new RecordOrigin(ContentType.BYTES, 0, offset, 1_700_000_000_000L, 0);
    }
}
