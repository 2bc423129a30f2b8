package dev.cachestore.runtime.serving.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.storage.KeyOrder;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.storage.table.StoredEntry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PageKeysTest {
    @Property(seed = "1", tries = 30)
    void partsMergeIntoTheFirstKeysWithNoGapEvenWhenLongKeysShortenThem(@ForAll long seed) {
        Random random = new Random(seed);
        int most = 1 + random.nextInt(1500);
        KeyOrder order = random.nextBoolean() ? KeyOrder.ASCENDING : KeyOrder.DESCENDING;
        PageKeys merged = new PageKeys(order, most, bytes -> {});
        List<byte[]> all = new ArrayList<>();
        for (int partition = 0; partition < 3; partition++) {
            PageKeys part = new PageKeys(order, most, bytes -> {});
            int length = random.nextBoolean() ? 8 : 4000;
            for (int count = random.nextInt(700); count > 0; count--) {
                byte[] key = new byte[length];
                random.nextBytes(key);
                all.add(key);
                part.add(StoredEntry.of(key, new RecordOrigin(ContentType.TEXT, 0, 0, 0, 0), new byte[0]));
            }
            merged.merge(new StoredPartition.Chunk(part.entries(), part.hasMore() ? "more" : null));
        }
        all.sort(Arrays::compareUnsigned);
        if (order == KeyOrder.DESCENDING) {
            Collections.reverse(all);
        }
        List<ByteBuffer> found = merged.entries().stream()
                .map(entry -> ByteBuffer.wrap(entry.key()))
                .toList();

        assertThat(found)
                .hasSizeBetween(Math.min(Math.min(most, 256), all.size()), most)
                .isEqualTo(
                        all.stream().limit(found.size()).map(ByteBuffer::wrap).toList());
        assertThat(merged.hasMore()).isEqualTo(found.size() < all.size());
    }
}
