package dev.cachestore.runtime.routing;

/** What a read found out. */
public sealed interface Answer {
    Answer ABSENT = new Absent();

    /** The value, and the source position that it came from, as {@code partition:offset}. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Found(byte[] value, String mediaType, String position) implements Answer {}

    /** A whole copy was asked, and it has no such key. */
    record Absent() implements Answer {}

    /** No copy could say. The reason is for the user. */
    record Unknown(String reason) implements Answer {}
}
