package dev.cachestore.operator;

import dev.cachestore.crds.CacheStore;
import dev.cachestore.crds.ChangelogSpec;
import dev.cachestore.crds.NetworkPolicySpec;
import dev.cachestore.crds.VersionStatus;
import dev.cachestore.operator.kube.Children;
import dev.cachestore.operator.kube.Monitoring;
import dev.cachestore.operator.kube.Pods;
import dev.cachestore.operator.model.Finding;
import dev.cachestore.operator.model.Obstacle;
import dev.cachestore.operator.model.PodState;
import dev.cachestore.operator.model.Reason;
import dev.cachestore.operator.model.Store;
import dev.cachestore.operator.rollout.Recovery;
import dev.cachestore.operator.rollout.Rollout;
import dev.cachestore.operator.rollout.Running;
import dev.cachestore.operator.rollout.Versions;
import dev.cachestore.operator.status.Lag;
import dev.cachestore.operator.status.Report;
import dev.cachestore.operator.workload.NetworkPolicies;
import dev.cachestore.operator.workload.Services;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One look at one store, and the steps that follow from it. All that it needs it observes, so any pass may be the first. */
final class Pass implements Rollout.World {
    /** How long a changelog that cannot be deleted may hold up the deletion of its namespace. */
    private static final Duration NAMESPACE_PATIENCE = Duration.ofMinutes(2);

    private final Outside outside;
    private final Store wanted;
    private final Children children;
    private final List<? extends HasMetadata> cached;
    private CacheStore resource;

    Pass(Outside outside, CacheStore resource, List<? extends HasMetadata> cached) {
        this.outside = outside;
        this.resource = resource;
        this.wanted = Store.of(resource);
        this.children = new Children(outside.client(), wanted, cached);
        this.cached = cached;
    }

    /** Returns what Ready says. */
    Finding converge() {
        Optional<Finding> missing = recoverVersions();
        if (missing.isPresent()) {
            outside.writer().report(resource, Report.only(missing.get(), List.of()));
            return missing.get();
        }
        Rollout.Outcome outcome = Rollout.step(wanted, resource.getStatus().versions(), this);
        Running serving = outcome.serving();
        Finding monitoring = serving.entry().changelogTopicId() == null
                ? Reason.NotObserved.because("There are no pods to watch yet.")
                : Monitoring.sync(outside.client(), children, serving.store());
        outside.writer()
                .report(
                        resource,
                        new Report(
                                outcome.ready(),
                                outcome.changelog(),
                                Lag.of(wanted.spec().monitoring(), serving.pods()),
                                monitoring,
                                serving.pods()));
        return outcome.ready();
    }

    /** Stops the pods of every version, and then deletes their changelogs. Returns whether that is done. */
    boolean delete() {
        List<Finding> obstacles = new ArrayList<>();
        List<PodState> pods = new ArrayList<>();
        List<Finding> left = new ArrayList<>();
        for (VersionStatus entry : Versions.of(resource.getStatus().versions())
                .orElseGet(() -> Versions.first(wanted))
                .all()) {
            VersionPass version = over(wanted.as(entry), entry);
            pods.addAll(version.seen());
            if (!version.removeObjects()) {
                obstacles.add(Reason.Deleting.because(
                        "Waiting for the pods to stop, before deleting topic %s.".formatted(entry.changelogTopic())));
            } else {
                deleteChangelog(version).ifPresent(cause -> {
                    if (holdsUpNamespace(cause)) {
                        left.add(Reason.ChangelogRetained.because(
                                "Topic %s of store %s is left in Kafka, because its namespace is being deleted and the topic cannot be (%s). Delete it with Kafka's tools."
                                        .formatted(entry.changelogTopic(), wanted.owner(), cause.reason())));
                    } else {
                        obstacles.add(cannotDelete(entry, cause));
                    }
                });
            }
        }
        obstacles.stream()
                .findFirst()
                .ifPresent(obstacle -> outside.writer().report(resource, Report.only(obstacle, pods)));
        if (obstacles.isEmpty()) {
            left.forEach(finding -> outside.writer().namespaceEvent(resource, finding));
        }
        return obstacles.isEmpty();
    }

    @Override
    public void record(Versions versions) {
        resource = outside.writer().record(resource, versions.all());
    }

    @Override
    public Running run(Store version, VersionStatus entry) {
        return over(version, entry).run();
    }

    @Override
    public Map<Integer, Long> keysBelow(Store version, List<Long> sourceOffsets) {
        return outside.pods().keysBelow(Pods.of(version, cached(Pod.class)), sourceOffsets);
    }

    @Override
    public Optional<Finding> select(Store version) {
        try {
            // Before the Service, so that a new store is never open to all.
            NetworkPolicySpec policy = wanted.spec().networkPolicy();
            if (policy != null) {
                children.apply(
                        NetworkPolicy.class,
                        NetworkPolicies.of(wanted, policy, outside.options().ownNamespace()));
            } else if (!cached(NetworkPolicy.class).isEmpty()) {
                children.remove(NetworkPolicy.class, wanted.name());
            }
            children.apply(
                    Service.class,
                    Services.forClients(version),
                    resource.getStatus().versions().size() == 1);
            return Optional.empty();
        } catch (Obstacle obstacle) {
            return Optional.of(obstacle.finding());
        }
    }

    @Override
    public Optional<Finding> retire(Store version, VersionStatus entry) {
        VersionPass pass = over(version, entry);
        if (!pass.removeObjects()) {
            return Optional.of(
                    Reason.Retiring.because("Waiting for the pods of version %s to stop.".formatted(entry.name())));
        }
        Optional<Finding> obstacle = Optional.empty();
        if (entry.changelogTopicId() != null
                && wanted.spec().changelog().deletionPolicy() == ChangelogSpec.DeletionPolicy.Delete) {
            obstacle = deleteChangelog(pass).map(cause -> cannotDelete(entry, cause));
        } else if (entry.changelogTopicId() != null) {
            outside.writer()
                    .event(
                            resource,
                            Reason.ChangelogRetained.because(
                                    "Topic %s of version %s is kept. The same settings adopt it again; delete it when you no longer need that."
                                            .formatted(entry.changelogTopic(), entry.name())));
        }
        outside.changelogs().forget(version);
        return obstacle;
    }

    private Optional<Finding> deleteChangelog(VersionPass version) {
        try {
            version.deleteChangelog(() -> outside.writer().isNamespaceBeingDeleted(resource));
            return Optional.empty();
        } catch (Obstacle e) {
            return Optional.of(e.finding());
        }
    }

    private static Finding cannotDelete(VersionStatus entry, Finding cause) {
        return cause.reason()
                .because(
                        "Topic %s cannot be deleted yet. %s To keep it and go on, set spec.changelog.deletionPolicy to Retain."
                                .formatted(entry.changelogTopic(), cause.message()));
    }

    /** In a namespace that is being deleted, no Secret can come back, and nobody is likely to read the store's status. */
    private boolean holdsUpNamespace(Finding cause) {
        boolean lasts = cause.isStalled()
                || cause.reason() == Reason.SecretMissing
                || Instant.parse(resource.getMetadata().getDeletionTimestamp())
                        .plus(NAMESPACE_PATIENCE)
                        .isBefore(outside.clock().instant());
        return lasts && outside.writer().isNamespaceBeingDeleted(resource);
    }

    /** Returns what has to come back before the store can go on. */
    private Optional<Finding> recoverVersions() {
        Recovery recovery =
                new Recovery(wanted, Instant.parse(resource.getMetadata().getCreationTimestamp()), cached);
        List<VersionStatus> known = resource.getStatus().versions();
        Optional<Versions> recovered = recovery.versions(known);
        recovered.ifPresent(this::record);
        return known.isEmpty() && recovered.isEmpty() ? recovery.missing() : Optional.empty();
    }

    private VersionPass over(Store version, VersionStatus entry) {
        return new VersionPass(outside, children, version, entry, cached(Pod.class));
    }

    private <T> List<T> cached(Class<T> kind) {
        return cached.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
