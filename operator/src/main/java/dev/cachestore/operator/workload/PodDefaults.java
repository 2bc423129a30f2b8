package dev.cachestore.operator.workload;

import dev.cachestore.operator.model.ZoneLabels;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the installation and the cluster decide about every store's pods.
 *
 * @param image for a store that names none
 * @param pullPolicy of that image; null for Kubernetes' default
 * @param pullSecrets for a store that names none
 * @param openShift whether the cluster assigns each pod's user and group
 * @param logsJson for a store that names no format
 */
public record PodDefaults(
        String image,
        @Nullable String pullPolicy,
        List<String> pullSecrets,
        boolean openShift,
        ZoneLabels zones,
        boolean logsJson) {}
