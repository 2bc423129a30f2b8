package dev.cachestore.runtime.copies;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.simulation.ManualTime;
import dev.cachestore.runtime.storage.TestPartition;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.Test;

class PendingRepairsTest {
    private final ManualTime time = new ManualTime();
    private OffsetAndMetadata position = at(0);
    private final PendingRepairs repairs = new PendingRepairs(time, 1, () -> position);

    private static OffsetAndMetadata at(int offset) {
        return new OffsetAndMetadata(offset, Optional.of(offset / 10), "");
    }

    private void apply(int offset, String key, boolean won) {
        position = at(offset);
        repairs.onApplied(TestPartition.change(key, offset, "1"), won);
        position = at(offset + 1);
        time.advance(Duration.ofSeconds(2));
    }

    @Test
    void aRestartResumesAtTheEarliestRecordThatStillAwaitsItsRepair() {
        apply(5, "a", false);
        apply(15, "b", false);
        assertThat(repairs.resumePosition()).isEqualTo(at(5));

        repairs.forEachDue(Duration.ZERO, (key, loser) -> {});
        apply(25, "a", true);
        assertThat(repairs.resumePosition()).isEqualTo(at(15));

        apply(35, "b", true);
        assertThat(repairs.resumePosition()).isEqualTo(at(36));
    }
}
