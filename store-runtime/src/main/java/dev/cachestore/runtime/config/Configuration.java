package dev.cachestore.runtime.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The stores of one process. A store's own entry in the YAML file wins over the environment, that over the {@code .env}
 * file, and that over the top of the YAML file.
 */
public record Configuration(List<Settings> stores, List<String> warnings) {
    /** Throws a {@link SettingsException} at the first mistake. */
    public static Configuration read(Map<String, String> environment, @Nullable Path envFile, @Nullable Path yamlFile) {
        YamlFile yaml = yamlFile == null
                ? new YamlFile(Map.of(), List.of())
                : YamlFile.parse(TextFile.read(yamlFile, yamlFile.toString()), yamlFile.toString());
        List<String> warnings = new ArrayList<>();
        Map<Variable, Given> shared = new HashMap<>(yaml.shared());
        if (envFile != null) {
            shared.putAll(dotEnv(envFile, warnings));
        }
        shared.putAll(Given.in(environment));

        List<YamlFile.StoreSection> entries = yaml.stores().isEmpty()
                ? List.of(new YamlFile.StoreSection(Objects.toString(yamlFile, ""), Map.of()))
                : yaml.stores();
        List<Settings> stores = new ArrayList<>();
        for (YamlFile.StoreSection entry : entries) {
            Map<Variable, Given> own = new HashMap<>(shared);
            own.putAll(entry.settings());
            Settings store = new SettingsReader(new Variables(own, entry.place())).read(null);
            stores.forEach(earlier -> requireApart(earlier, store, entry.place()));
            stores.add(store);
            warnings.addAll(store.warnings());
        }
        return new Configuration(stores, warnings.stream().distinct().toList());
    }

    /** Other programs may share the file, so an unknown name is only remarked on, and only if it is nearly ours. */
    private static Map<Variable, Given> dotEnv(Path file, List<String> warnings) {
        Map<Variable, Given> given = new HashMap<>();
        DotEnv.parse(TextFile.read(file, file.toString()), file.toString()).forEach((name, assignment) -> {
            String label = "%s line %d: %s".formatted(file, assignment.line(), name);
            Variable nearest = Collections.min(
                    List.of(Variable.values()),
                    Comparator.comparingInt(variable -> Spelling.distance(name, variable.name())));
            if (nearest.name().equals(name) && !assignment.value().isBlank()) {
                given.put(nearest, new Given(assignment.value(), label));
            } else if (!nearest.name().equals(name) && Spelling.distance(name, nearest.name()) <= 2) {
                warnings.add("%s is ignored. Did you mean %s?".formatted(label, nearest));
            }
        });
        return given;
    }

    private static void requireApart(Settings earlier, Settings store, String place) {
        String shared = null;
        if (earlier.store().equals(store.store())) {
            shared = "the name " + store.store();
        } else if (earlier.changelogTopic().equals(store.changelogTopic())
                && earlier.kafka().brokers().equals(store.kafka().brokers())) {
            shared = "the changelog topic " + store.changelogTopic();
        } else {
            for (String path : store.routes().paths()) {
                shared = earlier.routes().paths().stream().anyMatch(other -> Settings.Routes.overlap(path, other))
                        ? "a path that overlaps " + path
                        : shared;
            }
        }
        if (shared != null) {
            throw new SettingsException(
                    "%s: store %s already has %s. Give each store its own.".formatted(place, earlier.store(), shared));
        }
    }
}
