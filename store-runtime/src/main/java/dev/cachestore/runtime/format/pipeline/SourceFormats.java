package dev.cachestore.runtime.format.pipeline;

import static java.util.Objects.requireNonNull;

import dev.cachestore.protocol.changelog.DataSettings;
import dev.cachestore.protocol.settings.Settings;
import dev.cachestore.runtime.config.StoreSettings;
import dev.cachestore.runtime.format.DataFormat;
import dev.cachestore.runtime.format.KeyFormat;
import dev.cachestore.runtime.format.PlainFormat;
import dev.cachestore.runtime.format.registry.RegistryClient;
import dev.cachestore.runtime.format.registry.RegistryFormat;
import java.util.function.BiFunction;

/** A source's formats. It may block on the registry, and throw a {@code FaultException} about it. */
public record SourceFormats(KeyFormat keyFormat, DataFormat keys, DataFormat values) {
    public static SourceFormats of(StoreSettings.Source source) {
        DataSettings dataSettings = source.dataSettings();
        RegistryClient registry = source.registry() == null ? null : new RegistryClient(source.registry());
        BiFunction<String, String, DataFormat> format = (name, subject) -> name.equals("registry")
                ? new RegistryFormat(requireNonNull(registry), dataSettings.get(Settings.SOURCE_TOPIC) + subject)
                : PlainFormat.named(name);
        // A string key is looked up by its very bytes, so none is ever refused.
        return new SourceFormats(
                source.keyFormat(),
                format.apply(
                        source.keyFormat() == KeyFormat.STRING ? "bytes" : dataSettings.get(Settings.KEY_FORMAT),
                        "-key"),
                format.apply(dataSettings.get(Settings.VALUE_FORMAT), "-value"));
    }

    public byte[] encodeKey(byte[] typed) {
        return keys instanceof RegistryFormat registry ? registry.encodeKey(typed) : keys.encode(typed);
    }
}
