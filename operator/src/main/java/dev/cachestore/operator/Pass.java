package dev.cachestore.operator;

import dev.cachestore.crds.CacheStore;
import dev.cachestore.crds.CacheStoreStatus;
import dev.cachestore.operator.kube.Children;
import dev.cachestore.operator.kube.Monitoring;
import dev.cachestore.operator.kube.Pods;
import dev.cachestore.operator.model.Expressions;
import dev.cachestore.operator.model.Finding;
import dev.cachestore.operator.model.Obstacle;
import dev.cachestore.operator.model.PodState;
import dev.cachestore.operator.model.Reason;
import dev.cachestore.operator.model.Store;
import dev.cachestore.operator.rollout.Restarts;
import dev.cachestore.operator.rollout.Scaling;
import dev.cachestore.operator.secrets.Access;
import dev.cachestore.operator.status.Lag;
import dev.cachestore.operator.status.Readiness;
import dev.cachestore.operator.status.Report;
import dev.cachestore.operator.topic.ChangelogState;
import dev.cachestore.operator.topic.Changelogs;
import dev.cachestore.operator.topic.Compaction;
import dev.cachestore.operator.topic.Connection;
import dev.cachestore.operator.workload.ConfigMaps;
import dev.cachestore.operator.workload.DisruptionBudgets;
import dev.cachestore.operator.workload.Services;
import dev.cachestore.operator.workload.StatefulSets;
import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.protocol.security.KafkaSecurity;
import dev.cachestore.protocol.status.PodStatus;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One look at one store, and the steps that follow from it. All that it needs it observes, so any pass may be the first. */
final class Pass {
    private final KubernetesClient client;
    private final Changelogs changelogs;
    private final Pods podAccess;
    private final String defaultImage;
    private final Store store;
    private final CacheStoreStatus before;
    private final Children children;
    private final List<Pod> pods;
    private final Map<String, PodStatus> statuses;

    Pass(
            KubernetesClient client,
            Changelogs changelogs,
            Pods podAccess,
            String defaultImage,
            CacheStore resource,
            List<? extends HasMetadata> cached) {
        this.client = client;
        this.changelogs = changelogs;
        this.podAccess = podAccess;
        this.defaultImage = defaultImage;
        this.store = Store.of(resource);
        this.before = resource.getStatus();
        this.children = new Children(client, store, cached);
        this.pods = Pods.of(
                store,
                cached.stream()
                        .filter(Pod.class::isInstance)
                        .map(Pod.class::cast)
                        .toList());
        this.statuses = podAccess.statuses(pods);
    }

    Report converge() {
        Optional<Placement> published;
        Access access;
        try {
            // Before anything is created, in Kubernetes or in Kafka.
            children.requireAvailable(Service.class, store.name());
            children.requireAvailable(Service.class, store.versionedName());
            children.requireAvailable(StatefulSet.class, store.versionedName());
            children.requireAvailable(PodDisruptionBudget.class, store.versionedName());
            Expressions.requireValid(store.spec().source());
            access = Access.of(store.spec(), this::secret);
            // Never from the cache: to act on an old placement would undo a step.
            published = children.read(ConfigMap.class, store.versionedName()).flatMap(ConfigMaps::placement);
        } catch (Obstacle obstacle) {
            return Report.only(obstacle.finding(), before, states(null));
        }
        ChangelogState changelog = changelogs.ensure(
                connection(access.kafka()),
                store,
                before.changelogTopicId(),
                Compaction.of(store.spec().changelog().partitions(), states(null)));
        String id = changelog.id();
        Finding workload = id == null ? changelog.finding() : runPods(id, published.orElse(null), access);
        Finding ready = Stream.of(changelog.finding(), changelog.source(), workload)
                .filter(finding -> finding != null && !finding.isGood())
                .min(Comparator.comparing(finding -> !finding.isStalled()))
                .orElse(workload);
        Finding monitoring = id == null
                ? Reason.NotObserved.because("There are no pods to watch yet.")
                : Monitoring.sync(client, children, store);
        return new Report(
                ready,
                changelog.finding(),
                Lag.of(store.spec().monitoring(), states(null)),
                monitoring,
                id,
                states(null));
    }

    /** Stops the pods, and then deletes the changelog. Returns what is still in the way, if anything. */
    Optional<Report> delete() {
        Finding obstacle;
        try {
            // Pods that still ran would have the broker create the topic again.
            children.remove(StatefulSet.class, store.versionedName());
            if (pods.isEmpty()) {
                changelogs.delete(connection(Access.toKafka(store.spec().kafka(), this::secret)), store);
                return Optional.empty();
            }
            obstacle = Reason.Deleting.because(
                    "Waiting for the pods to stop, before deleting topic %s.".formatted(store.changelogTopic()));
        } catch (Obstacle e) {
            obstacle = e.finding()
                    .reason()
                    .because(
                            "Topic %s cannot be deleted yet. %s To keep it and let the store go, set spec.changelog.deletionPolicy to Retain."
                                    .formatted(store.changelogTopic(), e.getMessage()));
        }
        return Optional.of(Report.only(obstacle, before, states(null)));
    }

    private Finding runPods(String changelogId, @Nullable Placement published, Access access) {
        Placement placement = Scaling.next(store, changelogId, published, states(null));
        StatefulSet set;
        try {
            // The placement first, so that a new pod finds itself in it.
            children.apply(ConfigMap.class, ConfigMaps.of(store, placement));
            children.apply(Service.class, Services.forPeers(store));
            children.apply(Service.class, Services.forClients(store));
            children.apply(PodDisruptionBudget.class, DisruptionBudgets.of(store));
            set = children.apply(
                    StatefulSet.class, StatefulSets.of(store, placement.pods().size(), defaultImage, access));
        } catch (Obstacle obstacle) {
            return obstacle.finding();
        }
        String revision = placement.revision();
        List<PodState> states = states(set);
        for (PodState state : states) {
            if (state.hasPlacement() && !state.follows(revision)) {
                podAccess.nudge(pod(state), revision);
            }
        }
        Restarts.due(placement, states).forEach(state -> podAccess.replace(pod(state)));
        return Pods.isObserved(set)
                ? Readiness.of(store, placement, states)
                : Reason.PodsStarting.because("Waiting for Kubernetes to take up the StatefulSet.");
    }

    /** Without the StatefulSet, no pod counts as outdated. */
    private List<PodState> states(@Nullable StatefulSet set) {
        return Pods.states(store, pods, statuses, set);
    }

    private Pod pod(PodState state) {
        return pods.stream()
                .filter(pod -> pod.getMetadata().getName().equals(state.name()))
                .findAny()
                .orElseThrow();
    }

    /** By name, and never watched: a cluster's Secrets together may be more than the operator's memory. */
    private Optional<Secret> secret(String name) {
        return Optional.ofNullable(
                client.secrets().inNamespace(store.namespace()).withName(name).get());
    }

    private Connection connection(KafkaSecurity security) {
        return new Connection(store.spec().kafka().bootstrapServers(), security);
    }
}
