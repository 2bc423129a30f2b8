package dev.cachestore.operator.rollout;

import dev.cachestore.operator.model.PodState;
import dev.cachestore.protocol.placement.Placement;
import java.util.Comparator;
import java.util.List;

/**
 * Which outdated pods to replace now. The StatefulSet leaves this to the operator, because its own rolling update knows
 * nothing of partitions, and would take the last good pod while an earlier one is broken.
 */
public final class Restarts {
    private Restarts() {}

    /**
     * One that serves nobody goes at once, which is how a fixed spec replaces a broken pod. One that serves goes only
     * when every other is settled: each of its partitions then has another loaded holder, if it can have one, and every
     * pod knows that holder's address.
     */
    public static List<PodState> due(Placement placement, List<PodState> pods) {
        List<PodState> placed = pods.stream()
                .filter(pod -> pod.ordinal() < placement.pods().size())
                .toList();
        List<PodState> outdated = placed.stream()
                .filter(pod -> pod.outdated() && !pod.terminating())
                .toList();
        List<PodState> broken =
                outdated.stream().filter(pod -> !pod.isServing()).toList();
        if (!broken.isEmpty() || placed.size() < placement.pods().size()) {
            return broken;
        }
        String revision = placement.revision();
        return outdated.stream()
                .filter(candidate -> placed.stream().allMatch(pod -> pod.equals(candidate) || pod.isSettled(revision)))
                .max(Comparator.comparingInt(PodState::ordinal))
                .stream()
                .toList();
    }
}
