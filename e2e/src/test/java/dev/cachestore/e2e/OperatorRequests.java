package dev.cachestore.e2e;

import static org.awaitility.Awaitility.await;

import java.util.UUID;

/** Counts the operator's requests in one namespace, as the API server saw them: each flow schema has its own counter. */
final class OperatorRequests {
    private final TestNamespace namespace;

    OperatorRequests(TestNamespace namespace) {
        this.namespace = namespace;
        count("writes", "[create, update, patch, delete, deletecollection]", "'*'");
        count("reconciliations", "[get]", "configmaps"); // Each reconciliation reads the placement once.
    }

    long writes() {
        return counted("writes");
    }

    /** Returns when that many more reconciliations have finished, which is when the one after them has begun. */
    void forceReconciliations(StoreHandle store, int reconciliations) {
        for (int reconciliation = 0; reconciliation <= reconciliations; reconciliation++) {
            long before = counted("reconciliations");
            namespace.kubectl("annotate", "--overwrite", "cs", store.name(), "poke=" + UUID.randomUUID());
            await().until(() -> counted("reconciliations") > before);
        }
    }

    private void count(String name, String verbs, String resources) {
        namespace.applyYaml("""
                apiVersion: flowcontrol.apiserver.k8s.io/v1
                kind: FlowSchema
                metadata: {name: %1$s-%2$s}
                spec:
                  matchingPrecedence: 100
                  priorityLevelConfiguration: {name: workload-low}
                  rules:
                    - subjects: [{kind: ServiceAccount, serviceAccount: {namespace: cachestore, name: cachestore-operator}}]
                      resourceRules: [{verbs: %3$s, apiGroups: ['*'], resources: [%4$s], namespaces: [%1$s]}]
                """.formatted(namespace.name, name, verbs, resources));
    }

    private long counted(String name) {
        String prefix =
                "apiserver_flowcontrol_dispatched_requests_total{flow_schema=\"%s-%s\"".formatted(namespace.name, name);
        return namespace
                .kube
                .raw("/metrics")
                .lines()
                .filter(line -> line.startsWith(prefix))
                .mapToLong(line -> Long.parseLong(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }
}
