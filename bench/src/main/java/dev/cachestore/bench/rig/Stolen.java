package dev.cachestore.bench.rig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;

/** A measurement, and the percentage of the machine's time that its host gave to other machines meanwhile. */
public record Stolen<T>(T measured, double percent) {
    private static final double QUIET_PERCENT = 3;

    /** The columns of /proc/stat that add up to all time. Steal is the last of them. */
    private static final int COLUMNS = 8;

    private static <T> Stolen<T> during(Supplier<T> measure) {
        long[] before = ticks();
        T measured = measure.get();
        long[] after = ticks();
        long all = Arrays.stream(after).sum() - Arrays.stream(before).sum();
        return new Stolen<>(measured, 100.0 * (after[COLUMNS - 1] - before[COLUMNS - 1]) / Math.max(1, all));
    }

    /** Measures again while the host is busy, and keeps the try that it disturbed least, whatever that one's result. */
    public static <T> Stolen<T> leastDuring(int mostTries, Supplier<T> measure) {
        Stolen<T> least = during(measure);
        for (int tries = 1; tries < mostTries && least.percent > QUIET_PERCENT; tries++) {
            System.out.printf("The host took %.0f%% of the time, so that is measured again.%n", least.percent);
            Stolen<T> again = during(measure);
            least = again.percent < least.percent ? again : least;
        }
        return least;
    }

    private static long[] ticks() {
        try {
            return Arrays.stream(
                            Files.readAllLines(Path.of("/proc/stat")).get(0).split(" +"), 1, 1 + COLUMNS)
                    .mapToLong(Long::parseLong)
                    .toArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
