package dev.cachestore.runtime.config;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.util.Arrays;
import java.util.Map;

/** A setting's text, and what to call it in a message, such as "stores.yaml line 7: source.topic". */
record ConfigValue(String text, String label) {
    /** Those of an environment that are settings. A blank one counts as not set. */
    static Map<Variable, ConfigValue> in(Map<String, String> environment) {
        return Arrays.stream(Variable.values())
                .filter(variable ->
                        !environment.getOrDefault(variable.name(), "").isBlank())
                .collect(toMap(
                        variable -> variable,
                        variable ->
                                new ConfigValue(requireNonNull(environment.get(variable.name())), variable.name())));
    }

    /** The text may be a secret. */
    @Override
    public String toString() {
        return label;
    }
}
