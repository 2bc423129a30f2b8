package dev.cachestore.protocol.status;

/** What a store on disk needs: how large a volume, and how its pod's memory is split between the heap and RocksDB. */
public final class DiskBudget {
    /** What RocksDB's cache and write buffers take if the process has the memory. The page cache makes use of any more. */
    public static final long MOST_CACHE_BYTES = 160L << 20;

    public static final long LEAST_CACHE_BYTES = 16L << 20;

    /** For RocksDB's code, threads and compactions, and for what the allocator keeps. */
    private static final long NATIVE_OVERHEAD_MIB = 50;

    /** With no tables, a larger heap would only be for requests. */
    private static final long LARGEST_HEAP_MIB = 2048;

    private DiskBudget() {}

    /** Half of what a store in memory would get. */
    public static long heapMib(long limitBytes) {
        return Math.min(LARGEST_HEAP_MIB, HeapBudget.heapMib(limitBytes) / 2);
    }

    /** What a process with this much memory and this heap has left for the cache. It may be less than the least. */
    public static long cacheBytes(long memoryBytes, long heapBytes) {
        return Math.min(MOST_CACHE_BYTES, ((HeapBudget.heapMib(memoryBytes) - NATIVE_OVERHEAD_MIB) << 20) - heapBytes);
    }

    /** The least power of two that has twice these bytes. */
    public static long sizeGibFor(long dataBytes) {
        long gib = (long) Math.ceil(2.0 * dataBytes / (1 << 30));
        return gib <= 1 ? 1 : Long.highestOneBit(gib - 1) << 1;
    }
}
