package dev.cachestore.e2e;

import static org.awaitility.Awaitility.await;

import dev.cachestore.crds.CacheStore;
import dev.cachestore.crds.CacheStoreStatus;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.operator.workload.ConfigMaps;
import dev.cachestore.protocol.json.Json;
import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.protocol.status.PodStatus;
import dev.cachestore.testkit.HttpTestClient;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;

/** A store on the cluster, as a test sees it. */
record StoreHandle(TestNamespace namespace, String name) {
    CacheStore get() {
        return namespace
                .kube
                .resources(CacheStore.class)
                .inNamespace(namespace.name)
                .withName(name)
                .get();
    }

    String changelog() {
        return get().getStatus().changelogTopic();
    }

    String versionedName() {
        return name + "-" + get().getStatus().version();
    }

    StoreHandle ready() {
        awaitReason("Ready", "Serving");
        return this;
    }

    /** Waits for a condition about the current spec. */
    CacheStoreStatus.Condition awaitReason(String type, String reason) {
        return await().until(
                        () -> {
                            CacheStore store = get();
                            return store.getStatus()
                                    .condition(type)
                                    .filter(condition -> condition.observedGeneration()
                                            == store.getMetadata().getGeneration());
                        },
                        condition -> condition.isPresent()
                                && condition.get().reason().equals(reason))
                .orElseThrow();
    }

    /** {@code spec} is YAML, in flow style. */
    StoreHandle patch(String spec) {
        namespace.kubectl("patch", "cs", name, "--type=merge", "-p", "spec: {" + spec + "}");
        return this;
    }

    void delete() {
        namespace.kubectl("delete", "cs", name, "--timeout=3m");
    }

    List<Pod> pods() {
        return namespace
                .kube
                .pods()
                .inNamespace(namespace.name)
                .withLabel(StoreVersion.STORE_LABEL, name)
                .list()
                .getItems();
    }

    Placement placement() {
        return ConfigMaps.placement(namespace
                        .kube
                        .configMaps()
                        .inNamespace(namespace.name)
                        .withName(versionedName())
                        .get())
                .orElseThrow();
    }

    /** What changes when a pod is replaced, or its container restarts. */
    List<String> incarnations() {
        return pods().stream()
                .map(pod -> pod.getMetadata().getUid() + "/"
                        + pod.getStatus().getContainerStatuses().stream()
                                .mapToInt(ContainerStatus::getRestartCount)
                                .sum())
                .toList();
    }

    /** Through one pod. Null for a 404; any other failure throws. */
    String read(Pod pod, String key) {
        return namespace.kube.raw(proxy(pod) + "/stores/" + name + "/" + key);
    }

    PodStatus status(Pod pod) {
        return Json.read(namespace.kube.raw(proxy(pod) + "/status-store/" + name), PodStatus.class);
    }

    /** Gives the store's own Service the published NodePort. */
    HttpTestClient service() {
        namespace.kubectl(
                "patch",
                "service",
                name,
                "-p",
                "spec: {type: NodePort, ports: [{port: 8080, nodePort: %d}]}".formatted(namespace.port));
        HttpTestClient http = HttpTestClient.loopback(namespace.port);
        await().until(() -> http.get("/status-store/" + name).status() != 0);
        return http;
    }

    private String proxy(Pod pod) {
        return "/api/v1/namespaces/%s/pods/%s:8080/proxy"
                .formatted(namespace.name, pod.getMetadata().getName());
    }
}
