package dev.cachestore.operator.model;

import static java.util.stream.Collectors.toSet;

import dev.cachestore.protocol.status.PodStatus;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One pod, as Kubernetes and the pod itself describe it.
 *
 * @param tlsSecret the Secret that its certificate is from
 * @param ready whether the Service sends it requests
 * @param outdated whether it was made from an earlier template
 * @param gainsRoom whether its replacement would have more room for its partitions
 * @param trouble why its container is not running, if that is more than the usual start
 * @param status null if it did not answer
 */
public record PodState(
        int ordinal,
        String name,
        @Nullable String node,
        @Nullable String zone,
        @Nullable String ip,
        Set<DataPort> ports,
        @Nullable String tlsSecret,
        boolean ready,
        boolean terminating,
        boolean outdated,
        boolean gainsRoom,
        @Nullable ConditionResult trouble,
        @Nullable PodStatus status) {

    public boolean hasLoaded(int partition) {
        return !terminating && status != null && status.hasLoaded(partition);
    }

    /** Empty if the store has a changelog, or the pod has not seen the source. */
    public Optional<PodStatus.SourceTopic> source() {
        return Optional.ofNullable(status).map(PodStatus::source);
    }

    /** False until it has opened the changelog, which is when it first reads the placement. */
    public boolean hasPlacement() {
        return status != null && !status.placement().isEmpty();
    }

    public boolean follows(PlacementRevision revision) {
        return status != null
                && status.placement().equals(status.network() == null ? revision.inFirstRelease() : revision.current());
    }

    /** Whether it may be answering reads, by either account. */
    public boolean isServing() {
        return status == null ? ready : ready || status.ready() || terminating;
    }

    public boolean isOutOfRoom() {
        return hasFullDisk() || (status != null && status.memory().neededBytes() > 0);
    }

    /** If so, it applies no change, and so loads and repairs nothing. */
    public boolean hasFullDisk() {
        return status != null && status.disk() != null && status.disk().neededBytes() > 0;
    }

    /** Whether it is ready, and has nothing left that it can load under this placement. */
    public boolean isSettled(PlacementRevision revision) {
        if (!ready || terminating || status == null || !follows(revision)) {
            return false;
        }
        Set<Integer> settled = status.progress().stream()
                .filter(copy -> copy.state() != PodStatus.State.Loading || hasFullDisk())
                .map(PodStatus.Progress::partition)
                .collect(toSet());
        return status.ready()
                && settled.containsAll(status.partitions().primary())
                && settled.containsAll(status.partitions().replicas());
    }
}
