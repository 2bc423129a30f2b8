package dev.cachestore.runtime.serving.http;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cachestore.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

class OpenApiTest {
    @Test
    void theFileHasEveryRouteMethodAndParameterAndNoOther() throws IOException {
        JsonNode api = new ObjectMapper()
                .valueToTree(new Yaml().load(Files.readString(Folders.root().resolve("docs/openapi.yaml"))));
        Map<String, Set<String>> described = new TreeMap<>();
        api.get("paths")
                .properties()
                .forEach(path -> path.getValue()
                        .propertyStream()
                        .filter(method -> !method.getKey().equals("parameters"))
                        .forEach(method -> described.put(
                                method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(),
                                method.getValue()
                                        .path("parameters")
                                        .valueStream()
                                        .map(parameter -> api.at(
                                                parameter.get("$ref").asText().substring(1)))
                                        .filter(parameter ->
                                                parameter.get("in").asText().equals("query"))
                                        .map(parameter -> parameter.get("name").asText())
                                        .collect(toSet()))));

        Map<String, Set<String>> served = new TreeMap<>();
        for (Route route : Route.values()) {
            route.methods(true)
                    .forEach(method ->
                            served.put(method + " " + route.template(), Set.copyOf(route.parameters(method))));
        }

        assertThat(described).isEqualTo(served);
        assertThat(api.findValues("$ref"))
                .allMatch(reference -> api.at(reference.asText().substring(1)).isObject());
    }
}
