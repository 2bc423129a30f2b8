package dev.cachestore.protocol.status;

/** How much of a heap the tables may take. A pod applies it, and the operator turns it round to advise on memory. */
public final class HeapBudget {
    /** For the Kafka clients' buffers and the requests in flight. */
    private static final long WORKING_BYTES = 40L << 20;

    /** The rest is the collector's room to work in. */
    private static final double SHARE = 0.8;

    private HeapBudget() {}

    public static long tableBytesFor(long heapBytes) {
        return Math.max(heapBytes / 8, (long) (SHARE * heapBytes) - WORKING_BYTES);
    }

    public static long heapBytesFor(long tableBytes) {
        return (long) ((tableBytes + WORKING_BYTES) / SHARE);
    }
}
