package dev.cachestore.protocol.changelog;

/** The header of a changelog record: what its value is, and where and when the source had it. */
public record Stamp(ContentType contentType, int partition, long offset, long timestamp) {
    public static final String HEADER = "cs";

    private static final byte FORMAT = 1;
    private static final ContentType[] CONTENT_TYPES = ContentType.values();

    /**
     * Whether this record replaces another of the same key. Offsets order one source partition. Between partitions
     * there are only timestamps; a tie goes to the higher partition, where a key moves when a topic grows.
     */
    public boolean beats(Stamp other) {
        if (partition == other.partition) {
            return offset > other.offset;
        }
        return timestamp == other.timestamp ? partition > other.partition : timestamp > other.timestamp;
    }

    @SuppressWarnings("EnumOrdinal")
    public byte[] encode() {
        byte[] bytes = new byte[2 + Varint.size(partition) + Varint.size(offset) + Varint.size(timestamp)];
        bytes[0] = FORMAT;
        bytes[1] = (byte) contentType.ordinal();
        Varint.write(timestamp, bytes, Varint.write(offset, bytes, Varint.write(partition, bytes, 2)));
        return bytes;
    }

    /** Reads the stamp that starts at an index, or throws IllegalArgumentException. */
    public static Stamp decode(byte[] bytes, int start) {
        if (bytes.length < start + 2
                || bytes[start] != FORMAT
                || Byte.toUnsignedInt(bytes[start + 1]) >= CONTENT_TYPES.length) {
            throw new IllegalArgumentException("The header is not in format " + FORMAT);
        }
        int at = start + 2;
        long partition = Varint.read(bytes, at);
        at += Varint.size(partition);
        long offset = Varint.read(bytes, at);
        at += Varint.size(offset);
        return new Stamp(CONTENT_TYPES[bytes[start + 1]], (int) partition, offset, Varint.read(bytes, at));
    }
}
