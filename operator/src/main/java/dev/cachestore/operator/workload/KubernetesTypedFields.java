package dev.cachestore.operator.workload;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cachestore.operator.model.BlockedException;
import dev.cachestore.operator.model.Reason;

/** The parts of a spec that are Kubernetes' own types. The CRD lets them through unread. */
final class KubernetesTypedFields {
    private static final ObjectMapper JSON = new ObjectMapper();

    private KubernetesTypedFields() {}

    /** Throws a {@link BlockedException} that names the field. */
    static <T> T typed(String field, ObjectNode json, Class<T> type) {
        try {
            return JSON.treeToValue(json, type);
        } catch (JsonProcessingException e) {
            throw new BlockedException(Reason.Rejected.because(
                    "%s is not what Kubernetes takes there: %s. Correct it.".formatted(field, e.getOriginalMessage())));
        }
    }
}
