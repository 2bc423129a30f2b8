package dev.cachestore.protocol.changelog;

/** What a value is served as. The ordinal is stored: add at the end, and never reorder. */
public enum ContentType {
    BYTES("application/octet-stream"),
    TEXT("text/plain; charset=utf-8"),
    JSON("application/json");

    private final String mediaType;

    ContentType(String mediaType) {
        this.mediaType = mediaType;
    }

    public String mediaType() {
        return mediaType;
    }
}
