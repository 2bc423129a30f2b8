package dev.cachestore.protocol.changelog;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * By changelog partition, where the last record that one writer has committed there ends. A checkpoint is true only
 * while the changelog still has those records.
 */
public record WrittenEnds(Map<Integer, LogEnd> byPartition) {
    /** As many as fit in the metadata of a group's offset, which Kafka limits to 4,096 characters. */
    public static final int MOST_PARTITIONS = 256;

    private static final int MOST_BYTES_EACH = 20;

    public WrittenEnds {
        byPartition = Collections.unmodifiableMap(new TreeMap<>(byPartition));
    }

    /** Throws IllegalArgumentException for anything that {@link #text} did not give. */
    @JsonCreator
    public static WrittenEnds parse(String text) {
        byte[] bytes = Base64.getDecoder().decode(text);
        Map<Integer, LogEnd> ends = new TreeMap<>();
        long[] numbers = new long[3];
        int at = 0;
        while (at < bytes.length) {
            for (int index = 0; index < numbers.length; index++) {
                numbers[index] = Varint.read(bytes, at);
                at += Varint.size(numbers[index]);
            }
            ends.put((int) numbers[0], new LogEnd(numbers[1], (int) numbers[2] - 1));
        }
        return new WrittenEnds(ends);
    }

    /** Base64 of three varints for each partition: its number, the offset, and the epoch plus one. */
    @JsonValue
    public String text() {
        byte[] bytes = new byte[MOST_BYTES_EACH * byPartition.size()];
        int at = 0;
        for (Map.Entry<Integer, LogEnd> end : byPartition.entrySet()) {
            at = Varint.write(end.getKey(), bytes, at);
            at = Varint.write(end.getValue().offset(), bytes, at);
            at = Varint.write(end.getValue().epoch() + 1L, bytes, at);
        }
        return Base64.getEncoder().encodeToString(Arrays.copyOf(bytes, at));
    }
}
