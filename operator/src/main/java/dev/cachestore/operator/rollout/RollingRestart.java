package dev.cachestore.operator.rollout;

import dev.cachestore.operator.model.PlacementRevision;
import dev.cachestore.operator.model.PodState;
import dev.cachestore.protocol.placement.Placement;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which outdated pods to replace now. The StatefulSet leaves this to the operator, because its own rolling update knows
 * nothing of partitions, and would take the last good pod while an earlier one is broken.
 */
public final class RollingRestart {
    private RollingRestart() {}

    /**
     * One that serves nobody goes at once, which is how a fixed spec replaces a broken pod. One that serves goes only
     * when every other is settled: each of its partitions then has another loaded holder, if it can have one, and every
     * pod knows that holder's address.
     */
    public static List<PodState> podsToReplace(Placement placement, List<PodState> pods, boolean canLoad) {
        List<PodState> placed = pods.stream()
                .filter(pod -> pod.ordinal() < placement.pods().size())
                .toList();
        List<PodState> outdated = placed.stream()
                .filter(pod -> pod.outdated() && !pod.terminating())
                .toList();
        List<PodState> broken =
                outdated.stream().filter(pod -> !pod.isServing()).toList();
        // While the changelog cannot be read, what a pod has is all that there is.
        if (!broken.isEmpty() || !canLoad || placed.size() < placement.pods().size()) {
            return broken;
        }
        PlacementRevision revision = PlacementRevision.of(placement);
        return outdated.stream()
                .filter(candidate -> placed.stream().allMatch(pod -> pod.equals(candidate) || pod.isSettled(revision)))
                .filter(candidate -> candidate.gainsRoom() || !isNeeded(candidate, placement, placed))
                .max(Comparator.<PodState, Boolean>comparing(pod -> !isNeeded(pod, placement, placed))
                        .thenComparingInt(PodState::ordinal))
                .stream()
                .toList();
    }

    /** Whether it has the only copy of a partition that did not fit elsewhere. Only more room is worth losing that for. */
    private static boolean isNeeded(PodState candidate, Placement placement, List<PodState> pods) {
        return pods.stream().anyMatch(PodState::isOutOfRoom)
                && IntStream.range(0, placement.partitions().size())
                        .anyMatch(partition -> candidate.hasLoaded(partition)
                                && pods.stream()
                                                .filter(pod -> pod.hasLoaded(partition))
                                                .count()
                                        == 1);
    }
}
