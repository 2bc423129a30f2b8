package dev.cachestore.operator.placement;

import org.jspecify.annotations.Nullable;

/**
 * A pod that can be given partitions.
 *
 * @param zone null if it is not known. All such pods count as one zone.
 * @param node null if the pod has none yet, and then it counts as alone on one
 * @param room how many partitions it has memory for. It can be given an even share whatever this says.
 */
public record Candidate(@Nullable String zone, @Nullable String node, int room) {
    static final Candidate ANYWHERE = new Candidate(null, null, 0);
}
