package dev.cachestore.operator.rollout;

import static java.util.stream.Collectors.toMap;

import dev.cachestore.crds.VersionStatus;
import dev.cachestore.operator.model.ConditionResult;
import dev.cachestore.operator.model.PodState;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.protocol.status.PodStatus;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One version, as a reconciliation has left it.
 *
 * @param entry with its topics' ids, if they are known by now
 * @param ready what Ready would say if there were no other version
 * @param placement null if the reconciliation did not get as far as its pods
 * @param isEmpty whether its changelog is known to have no entry
 */
public record ObservedVersion(
        StoreVersion store,
        VersionStatus entry,
        ConditionResult ready,
        ConditionResult changelog,
        @Nullable Placement placement,
        List<PodState> pods,
        boolean isEmpty) {
    Stream<PodStatus> statuses() {
        return pods.stream().filter(pod -> !pod.terminating()).flatMap(pod -> Stream.ofNullable(pod.status()));
    }

    /** Whether each partition is loaded on some pod. */
    boolean isLoaded() {
        return IntStream.range(0, store.spec().changelog().partitions())
                .allMatch(partition -> pods.stream().anyMatch(pod -> pod.hasLoaded(partition)));
    }

    long keys() {
        return statuses()
                .flatMap(status -> status.progress().stream())
                .collect(toMap(PodStatus.Progress::partition, PodStatus.Progress::keys, Math::max))
                .values()
                .stream()
                .mapToLong(keys -> keys)
                .sum();
    }

    long badRecords() {
        return statuses().mapToLong(PodStatus::badRecords).max().orElse(0);
    }
}
