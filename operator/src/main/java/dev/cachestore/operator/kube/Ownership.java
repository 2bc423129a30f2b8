package dev.cachestore.operator.kube;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cachestore.protocol.json.Json;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.List;

/**
 * Tells whether an applied object has drifted, without comparing a single value.
 *
 * <p>The API server fills in defaults and respells quantities, and webhooks rewrite fields, so a comparison would find
 * changes for ever. But whoever changes or removes a field takes it out of our entry in {@code managedFields}. So an
 * object is as we applied it exactly when that entry still names every field that we want.
 */
final class Ownership {
    static final String MANAGER = "cachestore";

    private static final KubernetesSerialization SERIALIZATION = new KubernetesSerialization();

    private Ownership() {}

    static boolean isIntact(HasMetadata wanted, HasMetadata live) {
        ObjectNode fields = SERIALIZATION.convertValue(wanted, ObjectNode.class).remove(List.of("apiVersion", "kind"));
        fields.withObjectProperty("metadata").remove(List.of("name", "namespace"));
        return live.getMetadata().getManagedFields().stream()
                .filter(entry -> MANAGER.equals(entry.getManager()) && "Apply".equals(entry.getOperation()))
                .anyMatch(entry -> covers(SERIALIZATION.convertValue(entry.getFieldsV1(), JsonNode.class), fields));
    }

    /** An owned node with nothing below it is owned whole. */
    private static boolean covers(JsonNode owned, JsonNode wanted) {
        if (owned.isEmpty()) {
            return !owned.isMissingNode() || (wanted.isContainerNode() && wanted.isEmpty());
        }
        if (wanted.isArray()) {
            return wanted.valueStream()
                    .allMatch(item -> owned.propertyStream()
                            .anyMatch(entry -> isKeyOf(entry.getKey(), item) && covers(entry.getValue(), item)));
        }
        return wanted.propertyStream().allMatch(field -> covers(owned.path("f:" + field.getKey()), field.getValue()));
    }

    /** The items of a list are named like {@code k:{"name":"store"}}. */
    private static boolean isKeyOf(String name, JsonNode item) {
        return name.startsWith("k:")
                && Json.read(name.substring(2), JsonNode.class)
                        .propertyStream()
                        .allMatch(key -> !item.has(key.getKey())
                                || key.getValue()
                                        .asText()
                                        .equals(item.get(key.getKey()).asText()));
    }
}
