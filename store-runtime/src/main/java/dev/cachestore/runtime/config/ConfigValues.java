package dev.cachestore.runtime.config;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Typed, checked access to the variables. One that is blank counts as not set. */
final class ConfigValues {
    private static final int LONGEST_QUOTE = 80;

    private static final String NAME = "(?!\\.{1,2}$)[A-Za-z0-9._-]{1,249}";

    private final Map<Variable, ConfigValue> values;
    private final String place;

    /** {@code place} is where the store is in a YAML file, or "" if it is in none. */
    ConfigValues(Map<Variable, ConfigValue> values, String place) {
        this.values = values;
        this.place = place;
    }

    ConfigValues withDefaults(Map<Variable, ConfigValue> defaults) {
        Map<Variable, ConfigValue> all = new HashMap<>(defaults);
        all.putAll(values);
        return new ConfigValues(all, place);
    }

    /** What the user calls it, or would. */
    String label(Variable variable) {
        ConfigValue given = values.get(variable);
        return given != null ? given.label() : place.isEmpty() ? variable.name() : variable.key();
    }

    void require(List<Variable> required, String advice) {
        String missing = required.stream()
                .filter(variable -> text(variable).isEmpty())
                .map(this::label)
                .collect(joining(", "));
        if (!missing.isEmpty()) {
            throw new SettingsException("%s%s must be set. %s"
                    .formatted(place.isEmpty() ? "" : place + ": ", missing, advice)
                    .strip());
        }
    }

    boolean isFromYaml() {
        return !place.isEmpty();
    }

    /** Exactly as it was given, spaces and all. */
    Optional<String> secret(Variable variable) {
        return Optional.ofNullable(values.get(variable)).map(ConfigValue::text).filter(text -> !text.isBlank());
    }

    Optional<String> text(Variable variable) {
        return secret(variable).map(String::strip);
    }

    /** Of a topic, a store or a pod. */
    Optional<String> name(Variable variable) {
        return matching(variable, NAME, "at most 249 ASCII letters, digits, '.', '_' and '-'");
    }

    /** One of these, in any case. The first is the default. */
    String choice(Variable variable, String... choices) {
        String given = text(variable).orElse(choices[0]);
        return Arrays.stream(choices)
                .filter(given::equalsIgnoreCase)
                .findAny()
                .orElseThrow(() -> wrong(variable, "one of " + String.join(", ", choices)));
    }

    Optional<String> matching(Variable variable, String regex, String rule) {
        Optional<String> text = text(variable);
        if (text.isPresent() && !text.get().matches(regex)) {
            throw wrong(variable, rule);
        }
        return text;
    }

    Optional<Integer> number(Variable variable, int least, int most) {
        String rule = "a whole number from %d to %d".formatted(least, most);
        Optional<Long> number = matching(variable, "\\d{1,18}", rule).map(Long::valueOf);
        if (number.isPresent() && (number.get() < least || number.get() > most)) {
            throw wrong(variable, rule);
        }
        return number.map(Long::intValue);
    }

    boolean flag(Variable variable) {
        return matching(variable, "(?i)true|false|1|0", "true or false")
                .filter(text -> text.matches("(?i)true|1"))
                .isPresent();
    }

    /** The items of a list with commas, each of which must match. */
    Optional<List<String>> list(Variable variable, String itemRegex, String rule) {
        Optional<List<String>> items = text(variable).map(text -> List.of(text.split("\\s*,\\s*", 0)));
        if (items.isPresent()
                && (items.get().isEmpty() || !items.get().stream().allMatch(item -> item.matches(itemRegex)))) {
            throw wrong(variable, rule);
        }
        return items;
    }

    SettingsException wrong(Variable variable, String rule) {
        String value = text(variable).orElse("");
        String quote = value.length() > LONGEST_QUOTE ? value.substring(0, LONGEST_QUOTE) + "..." : value;
        return new SettingsException("%s is \"%s\", but must be %s.".formatted(label(variable), quote, rule));
    }
}
