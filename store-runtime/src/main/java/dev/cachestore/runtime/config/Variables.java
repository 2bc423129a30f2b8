package dev.cachestore.runtime.config;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Typed, checked access to the variables. One that is blank counts as not set. */
final class Variables {
    private static final int LONGEST_QUOTE = 80;

    private final Map<String, String> values;

    Variables(Map<String, String> values) {
        this.values = values;
    }

    Optional<String> text(Variable variable) {
        return Optional.ofNullable(values.get(variable.name()))
                .map(String::strip)
                .filter(text -> !text.isEmpty());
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
        return new SettingsException("%s is \"%s\", but must be %s.".formatted(variable, quote, rule));
    }
}
