package dev.cachestore.crds;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.cachestore.protocol.settings.Setting;
import dev.cachestore.protocol.settings.SettingType;
import dev.cachestore.protocol.settings.Settings;
import dev.cachestore.testkit.Folders;
import io.fabric8.crdv2.generator.CRDGenerator;
import io.fabric8.crdv2.generator.CRDPostProcessor;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.apiextensions.v1.CustomResourceColumnDefinition;
import io.fabric8.kubernetes.api.model.apiextensions.v1.CustomResourceColumnDefinitionBuilder;
import io.fabric8.kubernetes.api.model.apiextensions.v1.CustomResourceDefinition;
import io.fabric8.kubernetes.api.model.apiextensions.v1.JSONSchemaProps;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes the CRD from the Java types, and adds what the list of {@link Settings} has, and the little else that their
 * annotations cannot say.
 */
final class CrdGenerator implements CRDPostProcessor {
    private static final Map<String, JSONSchemaProps> BASELINE = fields(baseline());

    private CustomResourceDefinition generated;

    static CustomResourceDefinition generate() {
        CrdGenerator finisher = new CrdGenerator();
        new CRDGenerator()
                .customResourceClasses(List.of(CacheStore.class))
                .inOutputDir(Folders.scratch("crd").toFile())
                .withPostProcessor(finisher)
                .generate();
        return finisher.generated;
    }

    static JSONSchemaProps schema(CustomResourceDefinition crd) {
        return crd.getSpec().getVersions().get(0).getSchema().getOpenAPIV3Schema();
    }

    /** Every field by its path, parents first. */
    static Map<String, JSONSchemaProps> fields(CustomResourceDefinition crd) {
        Map<String, JSONSchemaProps> fields = new LinkedHashMap<>();
        collect("", schema(crd), fields);
        return fields;
    }

    @Override
    public HasMetadata process(HasMetadata resource, String version) {
        generated = (CustomResourceDefinition) resource;
        String ready = ".status.conditions[?(@.type==\"Ready\")]";
        generated
                .getSpec()
                .getVersions()
                .get(0)
                .setAdditionalPrinterColumns(List.of(
                        column("Ready", "string", ready + ".status", 0),
                        column("Reason", "string", ready + ".reason", 0),
                        column("Pods", "integer", ".status.readyReplicas", 0),
                        column("Source", "string", ".spec.source.topic", 0),
                        column("Age", "date", ".metadata.creationTimestamp", 0),
                        column("Version", "string", ".status.version", 1),
                        column("Endpoint", "string", ".status.endpoint", 1),
                        column("Next", "string", ".status.nextVersion", 1)));

        Map<String, JSONSchemaProps> fields = fields(generated);
        Map.of(
                        "spec.indexes",
                        "name",
                        "spec.pod.env",
                        "name",
                        "spec.pod.imagePullSecrets",
                        "name",
                        "status.conditions",
                        "type")
                .forEach((path, key) -> {
                    fields.get(path).setXKubernetesListType("map");
                    fields.get(path).setXKubernetesListMapKeys(List.of(key));
                });
        for (Setting<?> setting : Settings.all()) {
            JSONSchemaProps field = fields.get("spec." + setting.path());
            if (field != null && !field.getType().equals("object")) {
                describe(setting, field);
            }
            if (field != null && !isInFirstRelease(setting)) {
                String path = "spec." + setting.path();
                int last = path.lastIndexOf('.');
                if (fields.get(path.substring(0, last)).getDefault() instanceof ObjectNode ofParent) {
                    ofParent.remove(path.substring(last + 1));
                }
            }
        }
        fields.get("spec")
                .getXKubernetesValidations()
                .forEach(rule -> rule.setRule(rule.getRule().replace(CacheStoreSpec.SAME_DATA_SETTINGS, sameData())));
        fields.forEach((path, field) -> {
            // The generator finds a record's annotations twice, on its field and on its accessor.
            field.setXKubernetesValidations(
                    field.getXKubernetesValidations().stream().distinct().toList());
            // The API server prices a rule by the longest text that it could meet.
            if (field.getAdditionalProperties() != null && !path.matches(".*[aA]nnotations")) {
                field.getAdditionalProperties().getSchema().setMaxLength(256L);
            }
            if (field.getItems() != null
                    && "string".equals(field.getItems().getSchema().getType())) {
                field.getItems().getSchema().setMaxLength(256L);
            }
            if (Boolean.TRUE.equals(field.getXKubernetesIntOrString())) {
                field.setMaxLength(32L);
            }
        });
        return generated;
    }

    private static void describe(Setting<?> setting, JSONSchemaProps field) {
        if (setting.defaultValue() != null && isInFirstRelease(setting)) {
            field.setDefault(new ObjectMapper().valueToTree(setting.defaultValue()));
        }
        if (setting.type() instanceof SettingType.WholeNumber range) {
            field.setMinimum((double) range.min());
            field.setMaximum((double) range.max());
        }
        if (setting.type() instanceof SettingType.Choice choice) {
            field.setEnum(choice.words().stream()
                    .sorted()
                    .<JsonNode>map(TextNode::valueOf)
                    .toList());
        }
    }

    private static String sameData() {
        return Settings.with(Setting.Trait.SHAPES_DATA).stream()
                .map(CrdGenerator::isUnchanged)
                .collect(joining(" && "));
    }

    private static String isUnchanged(Setting<?> setting) {
        if (setting.type() instanceof SettingType.TextList) {
            return "sets.equivalent(self.%s, oldSelf.%<s)".formatted(setting.path());
        }
        String trim = setting.type() instanceof SettingType.Code ? ".trim()" : "";
        String value = isInFirstRelease(setting)
                ? "SELF." + setting.path() + trim
                : "(has(SELF.%1$s) ? SELF.%1$s%2$s : %3$s)"
                        .formatted(
                                setting.path(),
                                trim,
                                setting.type() instanceof SettingType.Flag
                                        ? setting.defaultText()
                                        : "'" + setting.defaultText() + "'");
        return value.replace("SELF", "self") + " == " + value.replace("SELF", "oldSelf");
    }

    /** A later field has its default in Java alone: the first operator stops at a resource that has such a field. */
    private static boolean isInFirstRelease(Setting<?> setting) {
        return BASELINE.containsKey("spec." + setting.path());
    }

    private static CustomResourceDefinition baseline() {
        try {
            return new KubernetesSerialization()
                    .unmarshal(
                            Files.readString(Folders.root().resolve("crds/baseline.yaml")),
                            CustomResourceDefinition.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void collect(String prefix, JSONSchemaProps schema, Map<String, JSONSchemaProps> fields) {
        JSONSchemaProps object =
                schema.getItems() == null ? schema : schema.getItems().getSchema();
        object.getProperties().forEach((name, field) -> {
            fields.put(prefix + name, field);
            collect(prefix + name + ".", field, fields);
        });
    }

    private static CustomResourceColumnDefinition column(String name, String type, String path, int priority) {
        return new CustomResourceColumnDefinitionBuilder()
                .withName(name)
                .withType(type)
                .withJsonPath(path)
                .withPriority(priority)
                .build();
    }
}
