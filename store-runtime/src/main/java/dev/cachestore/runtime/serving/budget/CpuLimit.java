package dev.cachestore.runtime.serving.budget;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** How many cores the process may use. The JVM's own count rounds a container's limit up to a whole number. */
final class CpuLimit {
    static final double CORES =
            of(Path.of("/sys/fs/cgroup"), Runtime.getRuntime().availableProcessors());

    private CpuLimit() {}

    static double of(Path cgroup, int processors) {
        try {
            Path version2 = cgroup.resolve("cpu.max");
            String[] quotaAndPeriod = Files.exists(version2)
                    ? Files.readString(version2).split(" ", 2)
                    : new String[] {
                        Files.readString(cgroup.resolve("cpu/cpu.cfs_quota_us")),
                        Files.readString(cgroup.resolve("cpu/cpu.cfs_period_us"))
                    };
            double cores = Double.parseDouble(quotaAndPeriod[0]) / Double.parseDouble(quotaAndPeriod[1]);
            return cores > 0 ? Math.min(cores, processors) : processors;
        } catch (IOException | NumberFormatException noLimit) {
            return processors;
        }
    }
}
