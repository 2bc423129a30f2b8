package dev.cachestore.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cachestore.testkit.DebianPrograms;
import dev.cachestore.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs every work at a tiny size, where the answers matter and the figures do not. */
@Tag("long")
class BenchIT {
    @Test
    void everyGoalIsMeasuredAndEveryAnswerIsRight() throws IOException {
        assumeTrue(DebianPrograms.canRun("wrk")
                && DebianPrograms.canRun("redis-server")
                && DebianPrograms.canRunInstalled("taskset"));
        Path out = Folders.scratch("results");

        assertThat(Bench.run("--keys=2000", "--rounds=1", "--warm-up=1", "--measure=1", "--tries=1", "--out=" + out))
                .isZero();

        assertThat(Files.readAllLines(out.resolve("results.md")))
                .filteredOn(line -> line.matches(".*\\| (yes|\\*\\*no\\*\\*) \\|"))
                .as("all goals but the one against streex")
                .hasSize(46);
        assertThat(out.resolve("chart.svg")).content().contains("kcache", "CacheStore, forwarded");
    }
}
