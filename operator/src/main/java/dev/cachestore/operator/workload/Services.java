package dev.cachestore.operator.workload;

import dev.cachestore.operator.model.StoreVersion;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceBuilder;
import java.util.Map;

/** A store's two Services. */
public final class Services {
    private Services() {}

    /** What clients call: the ready pods of the version that serves. */
    public static Service forClients(StoreVersion store) {
        return service(store, store.storeMetadata(Map.of())).build();
    }

    /** Gives each pod a name. A pod that is not ready may have loaded a partition, so it has its name too. */
    public static Service forPeers(StoreVersion store) {
        return service(store, store.versionMetadata())
                .editSpec()
                .withClusterIP("None")
                .withPublishNotReadyAddresses(true)
                .endSpec()
                .build();
    }

    private static ServiceBuilder service(StoreVersion store, ObjectMeta metadata) {
        return new ServiceBuilder()
                .withMetadata(metadata)
                .withNewSpec()
                .withSelector(store.versionSelector())
                .addNewPort()
                .withName(StoreVersion.HTTP_PORT_NAME)
                .withProtocol("TCP")
                .withPort(StoreVersion.HTTP_PORT)
                .withNewTargetPort(StoreVersion.HTTP_PORT_NAME)
                .endPort()
                .endSpec();
    }
}
