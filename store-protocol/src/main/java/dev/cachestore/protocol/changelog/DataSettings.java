package dev.cachestore.protocol.changelog;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** The settings that decide which records a changelog has. Formats are named as in the resource; no expression is "". */
public record DataSettings(
        String sourceTopic,
        String keyFormat,
        String valueFormat,
        List<String> schemas,
        String filter,
        String transform) {
    private static final String KEY_FORMAT = "source.keyFormat";
    private static final String VALUE_FORMAT = "source.valueFormat";
    private static final String SCHEMAS = "source.schemas";
    private static final String FILTER = "source.filter";
    private static final String TRANSFORM = "source.transform";

    /** Part of the stored formats, so they can never change. */
    private static final Map<String, String> DEFAULTS =
            Map.of(KEY_FORMAT, "string", VALUE_FORMAT, "auto", SCHEMAS, "", FILTER, "", TRANSFORM, "");

    /** The order of the names, and the space around an expression, change nothing. */
    public DataSettings {
        schemas = schemas.stream().sorted().distinct().toList();
        filter = filter.strip();
        transform = transform.strip();
    }

    public static DataSettings of(Claim claim) {
        UnaryOperator<String> setting = name -> claim.settings().getOrDefault(name, DEFAULTS.getOrDefault(name, ""));
        return new DataSettings(
                setting.apply(Claim.SOURCE_TOPIC),
                setting.apply(KEY_FORMAT),
                setting.apply(VALUE_FORMAT),
                Arrays.stream(setting.apply(SCHEMAS).split(",", -1))
                        .filter(name -> !name.isEmpty())
                        .toList(),
                setting.apply(FILTER),
                setting.apply(TRANSFORM));
    }

    /** As a claim has them. */
    public Map<String, String> toClaimSettings() {
        Map<String, String> settings = new TreeMap<>(Map.of(
                Claim.SOURCE_TOPIC,
                sourceTopic,
                KEY_FORMAT,
                keyFormat,
                VALUE_FORMAT,
                valueFormat,
                SCHEMAS,
                String.join(",", schemas),
                FILTER,
                filter,
                TRANSFORM,
                transform));
        settings.entrySet().removeAll(DEFAULTS.entrySet());
        return settings;
    }
}
