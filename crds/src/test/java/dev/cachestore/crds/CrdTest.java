package dev.cachestore.crds;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.GoldenFiles;
import io.fabric8.kubernetes.api.model.apiextensions.v1.CustomResourceDefinition;
import io.fabric8.kubernetes.api.model.apiextensions.v1.JSONSchemaProps;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrdTest {
    private static final String UPDATE = "out of date: run mvn test -pl crds -am -Dgolden.update";
    private static final CustomResourceDefinition CRD = CrdGenerator.generate();
    private static final Map<String, JSONSchemaProps> FIELDS = CrdGenerator.fields(CRD);

    @ParameterizedTest
    @ValueSource(strings = {"crds/cachestores.cachestore.dev.yaml", "charts/cachestore/files/crd.yaml"})
    void theCommittedCrdIsTheGeneratedOne(String file) {
        String yaml = "# Generated from the Java types in the crds module. Do not edit.\n"
                + new KubernetesSerialization().asYaml(CRD).replaceFirst("---\n", "");

        assertThat(yaml)
                .as(UPDATE)
                .isEqualTo(GoldenFiles.expected(Folders.root().resolve(file), yaml));
    }

    @Test
    void theManualHasEveryFieldAsTheCrdDescribesIt() throws IOException {
        Path file = Folders.root().resolve("docs/resource.md");
        String table = FIELDS.entrySet().stream()
                .filter(field -> field.getKey().contains(".")
                        && !field.getKey().matches("status.(conditions|versions)\\..*|.*\\.(requests|limits)\\..*"))
                .map(field -> "| `%s` | %s |\n"
                        .formatted(field.getKey(), field.getValue().getDescription()))
                .collect(joining());
        String page =
                Files.readString(file).replaceFirst("(\\| `(spec|status)\\..*\n)+", Matcher.quoteReplacement(table));

        assertThat(page).contains(table).as(UPDATE).isEqualTo(GoldenFiles.expected(file, page));
    }

    @Test
    void everyFieldIsDescribedAndEverySettingGivesItsDefault() {
        assertThat(FIELDS)
                .allSatisfy((path, field) -> assertThat(field.getDescription())
                        .as(path)
                        .containsPattern(path.startsWith("spec") ? "Default|Required" : "\\w"));
    }

    /** One resource that Java cannot read would stop the operator's watch on all of them. */
    @Test
    void everyIntIsBounded() {
        assertThat(FIELDS).allSatisfy((path, field) -> {
            if ("integer".equals(field.getType()) && !path.endsWith("observedGeneration")) {
                assertThat(field.getMinimum()).as(path).isNotNull();
                assertThat(field.getMaximum()).as(path).isLessThanOrEqualTo(Integer.MAX_VALUE);
            }
        });
    }

    @Test
    void javaAndTheApiServerFillInTheSameDefaults() {
        CacheStore store = new KubernetesSerialization()
                .unmarshal(
                        "spec: {kafka: {bootstrapServers: 'k:1', sasl: {secret: s}}, source: {topic: t}}",
                        CacheStore.class);
        JsonNode java = new ObjectMapper().valueToTree(Map.of("spec", store.getSpec()));

        assertThat(FIELDS).allSatisfy((path, field) -> {
            if (field.getDefault() != null && field.getDefault().isValueNode()) {
                assertThat(java.at("/" + path.replace('.', '/')).toString())
                        .as(path)
                        .isEqualTo(field.getDefault().toString());
            }
        });
    }
}
