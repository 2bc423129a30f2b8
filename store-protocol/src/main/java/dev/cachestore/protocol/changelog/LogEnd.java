package dev.cachestore.protocol.changelog;

/** The offset after a partition's last record, and the leader epoch in which that was so. */
public record LogEnd(long offset, int epoch) {
    /** From a broker that gives none. */
    public static final int NO_EPOCH = -1;
}
