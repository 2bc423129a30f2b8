package dev.cachestore.operator;

import dev.cachestore.operator.kube.CacheStoreWriter;
import dev.cachestore.operator.kube.PodAdmission;
import dev.cachestore.operator.kube.PodClient;
import dev.cachestore.operator.topic.ChangelogTopics;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Clock;

/** The ways to the outside that all reconciliations share. */
record OperatorContext(
        KubernetesClient client,
        ChangelogTopics changelogs,
        PodClient pods,
        PodAdmission admission,
        CacheStoreWriter writer,
        Clock clock,
        OperatorOptions options) {}
