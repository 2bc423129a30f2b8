package dev.cachestore.runtime.format.pipeline;

import dev.cachestore.protocol.changelog.DataSettings;
import dev.cachestore.protocol.settings.Settings;
import dev.cachestore.runtime.config.StoreSettings;
import dev.cachestore.runtime.format.DataFormat;
import dev.cachestore.runtime.format.KeyFormat;
import dev.cachestore.runtime.format.PlainFormat;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A source's formats. It may block on the registry, and throw a {@code FaultException} about it. */
public record SourceFormats(KeyFormat keyFormat, DataFormat keys, DataFormat values) {
    /** {@code registryFormats} makes the format {@code registry} for a subject. */
    public static SourceFormats of(StoreSettings.Source source, Function<String, DataFormat> registryFormats) {
        DataSettings data = source.dataSettings();
        BiFunction<String, String, DataFormat> format = (name, suffix) -> name.equals("registry")
                ? registryFormats.apply(data.get(Settings.SOURCE_TOPIC) + suffix)
                : PlainFormat.named(name);
        // A string key is looked up by its very bytes, so none is ever refused.
        return new SourceFormats(
                source.keyFormat(),
                format.apply(source.keyFormat() == KeyFormat.STRING ? "bytes" : data.get(Settings.KEY_FORMAT), "-key"),
                format.apply(data.get(Settings.VALUE_FORMAT), "-value"));
    }
}
