package dev.cachestore.operator;

import dev.cachestore.operator.kube.PodAdmission;
import dev.cachestore.operator.kube.Pods;
import dev.cachestore.operator.kube.StoreWriter;
import dev.cachestore.operator.topic.Changelogs;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Clock;

/** The ways to the outside that all reconciliations share. */
record OperatorContext(
        KubernetesClient client,
        Changelogs changelogs,
        Pods pods,
        PodAdmission admission,
        StoreWriter writer,
        Clock clock,
        OperatorOptions options) {}
