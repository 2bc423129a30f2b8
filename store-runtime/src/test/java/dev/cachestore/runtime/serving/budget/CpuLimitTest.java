package dev.cachestore.runtime.serving.budget;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CpuLimitTest {
    @TempDir
    Path cgroup;

    @ParameterizedTest
    @CsvSource({"50000 100000, 0.5", "max 100000, 4", "800000 100000, 4"})
    void version2HasQuotaAndPeriodInOneFile(String line, double cores) throws IOException {
        Files.writeString(cgroup.resolve("cpu.max"), line + "\n");

        assertThat(CpuLimit.of(cgroup, 4)).isEqualTo(cores);
    }

    @ParameterizedTest
    @CsvSource({"150000, 1.5", "-1, 4"})
    void version1HasAFileForEach(String quota, double cores) throws IOException {
        Path cpu = Files.createDirectory(cgroup.resolve("cpu"));
        Files.writeString(cpu.resolve("cpu.cfs_quota_us"), quota + "\n");
        Files.writeString(cpu.resolve("cpu.cfs_period_us"), "100000\n");

        assertThat(CpuLimit.of(cgroup, 4)).isEqualTo(cores);
    }

    @Test
    void withNoCgroupEveryProcessorCounts() {
        assertThat(CpuLimit.of(cgroup, 4)).isEqualTo(4);
    }
}
