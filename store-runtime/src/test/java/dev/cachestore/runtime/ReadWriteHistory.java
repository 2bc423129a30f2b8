package dev.cachestore.runtime;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** What writers did and readers saw, and the rules that it must keep. Times are nanoseconds on one clock. */
final class ReadWriteHistory {
    /** A key's writes are made one after another, and numbered from 0. Each is recorded before it is sent. */
    static final class Write {
        final int version;
        final boolean delete;
        final long begunAt;
        volatile long ackedAt = Long.MAX_VALUE;
        volatile long expiresAt = Long.MAX_VALUE;
        volatile String position;

        Write(int version, boolean delete, long begunAt) {
            this.version = version;
            this.delete = delete;
            this.begunAt = begunAt;
        }
    }

    /** It must reflect version {@code after}, and every write acknowledged before {@code freshAt}. */
    record Read(String key, String kind, int after, long freshAt, long begunAt, long endedAt, String answer) {}

    /** Between this clock and the one of timestamps, which counts whole milliseconds. */
    private static final long CLOCK_SKEW = Duration.ofMillis(20).toNanos();

    private final Map<String, List<Write>> writes = new ConcurrentHashMap<>();
    private final Queue<Read> reads = new ConcurrentLinkedQueue<>();

    static String value(String key, int version) {
        return "{\"v\":\"%s:%d\"}".formatted(key, version);
    }

    Write begin(String key, boolean delete, long now) {
        List<Write> earlier = writes.computeIfAbsent(key, unused -> new CopyOnWriteArrayList<>());
        Write write = new Write(earlier.size(), delete, now);
        earlier.add(write);
        return write;
    }

    Write lastAcked(String key) {
        return writes.get(key).stream()
                .filter(write -> write.ackedAt != Long.MAX_VALUE)
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    boolean isLast(String key, Write write) {
        return writes.get(key).size() == write.version + 1;
    }

    void add(Read read) {
        reads.add(read);
    }

    long writeCount() {
        return writes.values().stream().mapToLong(List::size).sum();
    }

    /** By kind of read, and status. */
    Map<String, Long> readCounts() {
        return reads.stream()
                .collect(groupingBy(
                        read -> read.kind() + " " + read.answer().replaceFirst(" .*", ""), TreeMap::new, counting()));
    }

    /** Version 0 of each key is written before any pod starts, so every read must reflect it. */
    List<String> violations() {
        return reads.stream()
                .filter(read -> !isExplained(read))
                .map(Read::toString)
                .toList();
    }

    private boolean isExplained(Read read) {
        if (read.answer().equals("503") || read.answer().equals("0")) {
            return true;
        }
        List<Write> all = writes.get(read.key());
        int least = all.stream()
                .filter(write -> write.ackedAt < read.freshAt())
                .mapToInt(write -> write.version)
                .reduce(read.after(), Math::max);
        return all.stream()
                .filter(write -> write.version >= least && write.begunAt < read.endedAt())
                .anyMatch(write -> read.answer().equals("404")
                        ? write.delete || write.expiresAt - CLOCK_SKEW < read.endedAt()
                        : !write.delete
                                && read.begunAt() <= Math.max(write.expiresAt, write.expiresAt + CLOCK_SKEW)
                                && read.answer().equals("200 " + value(read.key(), write.version)));
    }
}
