package dev.cachestore.runtime.storage.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SortedLongsTest {
    @Property(seed = "1")
    void itHoldsWhatATreeSetDoes(@ForAll long seed) {
        Random random = new Random(seed);
        SortedLongs set = new SortedLongs();
        NavigableSet<Long> model = new TreeSet<>();
        for (int step = 0; step < 12_000; step++) {
            long number = random.nextLong(3000) - 1500;
            // It grows, empties, and grows again.
            if (random.nextInt(20) == 0 == (step < 3000 || step > 10_000)) {
                set.remove(number);
                model.remove(number);
            } else {
                set.add(number);
                model.add(number);
            }
            if (step % 50 == 0) {
                long last = number + random.nextInt(1000);
                assertThat(set.between(number, last, 300))
                        .isEqualTo(model.subSet(number, true, last, true).stream()
                                .limit(300)
                                .mapToLong(each -> each)
                                .toArray());
            }
        }
    }

    @Test
    void itTakesFewBytesForEachAndGivesThemBack() {
        SortedLongs set = new SortedLongs();
        long empty = set.bytes();

        new Random(1).longs(100_000).forEach(set::add);
        assertThat(set.bytes()).isBetween(800_000L, 1_300_000L);

        new Random(1).longs(100_000).forEach(set::remove);
        assertThat(set.bytes()).isEqualTo(empty);
    }
}
