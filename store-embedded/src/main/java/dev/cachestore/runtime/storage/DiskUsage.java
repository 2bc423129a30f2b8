package dev.cachestore.runtime.storage;

/** What a store's files take, and what they may take before the disk counts as full. */
public record DiskUsage(long usedBytes, long budgetBytes) {}
