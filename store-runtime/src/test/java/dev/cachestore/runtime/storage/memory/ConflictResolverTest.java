package dev.cachestore.runtime.storage.memory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.protocol.status.HeapBudget;
import dev.cachestore.runtime.copies.TableMemoryLimit;
import dev.cachestore.runtime.expiry.Expiry;
import dev.cachestore.runtime.loop.SystemTime;
import dev.cachestore.runtime.storage.table.Table;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ConflictResolverTest {
    private static final byte[] KEY = {1};
    private static final Expiry NO_TTL = new Expiry("", SystemTime.INSTANCE);

    @Property(seed = "1", tries = 200)
    void theLatestWriteWinsHoweverThePartitionsInterleave(@ForAll long seed) {
        Random random = new Random(seed);
        List<Deque<RecordOrigin>> partitions =
                Stream.<Deque<RecordOrigin>>generate(ArrayDeque::new).limit(3).toList();
        int writes = 1 + random.nextInt(12);
        BitSet deletes = BitSet.valueOf(new long[] {random.nextLong()});
        for (int time = 0; time < writes; time++) {
            int partition = random.nextInt(3);
            partitions
                    .get(partition)
                    .add(new RecordOrigin(
                            ContentType.BYTES,
                            partition,
                            partitions.get(partition).size(),
                            time,
                            0));
        }
        ConflictResolver merge = new ConflictResolver(1 << 20, seed, NO_TTL);
        Table table = new Table(0, seed);

        while (partitions.stream().anyMatch(partition -> !partition.isEmpty())) {
            RecordOrigin next = partitions.get(random.nextInt(3)).poll();
            if (next != null) {
                merge.apply(table, KEY, next, deletes.get((int) next.timestamp()) ? null : KEY);
            }
        }

        assertThat(merge.winner(table, KEY).orElseThrow().origin().timestamp()).isEqualTo(writes - 1);
        assertThat(table.get(KEY) == null).isEqualTo(deletes.get(writes - 1));
    }

    @Test
    void deletesAreRememberedWithinTheirBoundNewestFirst() {
        int bound = 1 << 20;
        ConflictResolver merge = new ConflictResolver(bound, 1, NO_TTL);
        Table table = new Table(0, 1);

        for (int key = 0; key < 200_000; key++) {
            merge.apply(table, ("k" + key).getBytes(UTF_8), new RecordOrigin(ContentType.BYTES, 0, key, 1, 0), null);
            assertThat(merge.bytes()).isLessThan(bound + bound / 8);
        }

        assertThat(merge.winner(table, "k190000".getBytes(UTF_8))).isPresent();
        assertThat(merge.winner(table, "k0".getBytes(UTF_8))).isEmpty();
    }

    @Test
    void aDefaultPodRemembersAsManyDeletesAsTheManualSays() {
        ConflictResolver merge =
                new ConflictResolver(TableMemoryLimit.forDeletes(HeapBudget.tableBytesFor(325L << 20)), 1, NO_TTL);
        Table table = new Table(0, 1);
        IntFunction<byte[]> key =
                number -> String.valueOf(1_000_000_000_000_000L + number).getBytes(UTF_8);
        for (int number = 0; number < 700_000; number++) {
            merge.apply(
                    table,
                    key.apply(number),
                    new RecordOrigin(ContentType.BYTES, 5, 1_000_000_000L + number, 1_700_000_000_000L, 9),
                    null);
            if (number >= 200_000) {
                assertThat(merge.winner(table, key.apply(number - 200_000)).isPresent())
                        .isTrue();
            }
        }
    }
}
