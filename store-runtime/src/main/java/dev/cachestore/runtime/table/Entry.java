package dev.cachestore.runtime.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hasher64;
import dev.cachestore.protocol.changelog.Stamp;
import dev.cachestore.protocol.changelog.Varint;
import java.util.Arrays;
import java.util.List;

/** A view of one record inside a segment. Segments are never overwritten, so it stays valid for as long as it is held. */
public final class Entry {
    // Layout: key length and value length (varints), stamp length (one byte), key, stamp, value.
    private final byte[] segment;
    private final int start;
    private final int keyStart;
    private final int stampStart;
    private final int valueStart;
    private final int valueLength;

    Entry(byte[] segment, int start) {
        this.segment = segment;
        this.start = start;
        int keyLength = (int) Varint.read(segment, start);
        int at = start + Varint.size(keyLength);
        this.valueLength = (int) Varint.read(segment, at);
        at += Varint.size(valueLength);
        this.keyStart = at + 1;
        this.stampStart = keyStart + keyLength;
        this.valueStart = stampStart + segment[at];
    }

    /** One that is in no table. */
    public static Entry of(byte[] key, Stamp stamp, byte[] value) {
        byte[] encoded = stamp.encode();
        byte[] segment = new byte[sizeOf(key, encoded, value)];
        write(key, encoded, value, segment, 0);
        return new Entry(segment, 0);
    }

    public static long sizeOf(List<Entry> entries) {
        long size = 0;
        for (Entry entry : entries) {
            size += entry.size();
        }
        return size;
    }

    static int sizeOf(byte[] key, byte[] stamp, byte[] value) {
        return Varint.size(key.length) + Varint.size(value.length) + 1 + key.length + stamp.length + value.length;
    }

    static void write(byte[] key, byte[] stamp, byte[] value, byte[] segment, int start) {
        int at = Varint.write(value.length, segment, Varint.write(key.length, segment, start));
        segment[at++] = (byte) stamp.length;
        System.arraycopy(key, 0, segment, at, key.length);
        System.arraycopy(stamp, 0, segment, at + key.length, stamp.length);
        System.arraycopy(value, 0, segment, at + key.length + stamp.length, value.length);
    }

    public Stamp stamp() {
        return Stamp.decode(segment, stampStart);
    }

    /** A copy of the value. */
    public byte[] value() {
        return Arrays.copyOfRange(segment, valueStart, valueStart + valueLength);
    }

    /** The value as UTF-8, with no copy between. */
    public String text() {
        return new String(segment, valueStart, valueLength, UTF_8);
    }

    public long hashOfValue(Hasher64 hasher) {
        return hasher.hashBytesToLong(segment, valueStart, valueLength);
    }

    /** The bytes that it takes. */
    public int size() {
        return valueStart + valueLength - start;
    }

    boolean hasKey(byte[] key) {
        return Arrays.equals(segment, keyStart, stampStart, key, 0, key.length);
    }

    /** A copy of the key. */
    public byte[] key() {
        return Arrays.copyOfRange(segment, keyStart, stampStart);
    }

    void copyTo(byte[] target, int at) {
        System.arraycopy(segment, start, target, at, size());
    }
}
