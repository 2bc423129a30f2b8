package dev.cachestore.protocol.status;

import java.util.Map;

/** By changelog partition, how many of a pod's keys come from before given source offsets. Empty while it is counting. */
public record KeyCounts(String pod, Map<Integer, Long> keys) {
    public static final String PATH = "/census";

    /** The parameter: an offset for each source partition, with commas. */
    public static final String BELOW = "below";
}
