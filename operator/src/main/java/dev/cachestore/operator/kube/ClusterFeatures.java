package dev.cachestore.operator.kube;

import com.google.common.base.Suppliers;
import dev.cachestore.operator.model.StoreVersion;
import io.fabric8.kubernetes.api.model.ListOptionsBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What kind of cluster this is. Each answer goes into every pod's template, so it is kept for the life of the process. */
public final class ClusterFeatures {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterFeatures.class);

    private final Supplier<Boolean> openShift;
    private final Supplier<Boolean> zones;

    /** A question that fails throws, and is asked again. */
    public ClusterFeatures(KubernetesClient client) {
        this.openShift = Suppliers.memoize(() -> client.getApiGroup("security.openshift.io") != null);
        this.zones = Suppliers.memoize(() -> anyNodeHasZone(client));
    }

    public boolean isOpenShift() {
        return openShift.get();
    }

    /** False too if the operator may not read nodes. */
    public boolean hasZones() {
        return zones.get();
    }

    private static boolean anyNodeHasZone(KubernetesClient client) {
        try {
            return !client.nodes()
                    .withLabel(StoreVersion.ZONE_LABEL)
                    .list(new ListOptionsBuilder().withLimit(1L).build())
                    .getItems()
                    .isEmpty();
        } catch (KubernetesClientException e) {
            if (e.getCode() != HttpURLConnection.HTTP_FORBIDDEN) {
                throw e;
            }
            LOG.info(
                    "The operator may not read nodes, so it does not spread pods over zones. The chart's rbac.readNodes allows it.");
            return false;
        }
    }
}
