package dev.cachestore.runtime.scan;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.cachestore.protocol.changelog.Stamp;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.table.Entry;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A chunk on its way between two pods: the next cursor, the count, and each entry's key, stamp and value. */
public final class ChunkFormat {
    private ChunkFormat() {}

    public static byte[] write(StoredPartition.Chunk chunk) {
        ByteArrayDataOutput out = ByteStreams.newDataOutput();
        part(requireNonNullElse(chunk.next(), "").getBytes(US_ASCII), out);
        out.writeInt(chunk.entries().size());
        for (Entry entry : chunk.entries()) {
            part(entry.key(), out);
            part(entry.stamp().encode(), out);
            part(entry.value(), out);
        }
        return out.toByteArray();
    }

    /** Throws a RuntimeException if it is not whole. */
    public static StoredPartition.Chunk read(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        String next = new String(readPart(in), US_ASCII);
        List<Entry> entries = Stream.generate(() -> Entry.of(readPart(in), Stamp.decode(readPart(in), 0), readPart(in)))
                .limit(in.getInt())
                .toList();
        return new StoredPartition.Chunk(entries, next.isEmpty() ? null : next);
    }

    private static void part(byte[] part, ByteArrayDataOutput out) {
        out.writeInt(part.length);
        out.write(part);
    }

    /** Bytes behind their length. */
    public static byte[] readPart(ByteBuffer in) {
        int length = in.getInt();
        byte[] part = new byte[Objects.checkIndex(length, in.remaining() + 1)];
        in.get(part);
        return part;
    }
}
