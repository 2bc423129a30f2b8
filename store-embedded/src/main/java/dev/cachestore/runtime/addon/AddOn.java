package dev.cachestore.runtime.addon;

import dev.cachestore.runtime.config.SettingsException;
import java.util.Optional;
import java.util.ServiceLoader;

/**
 * A part of a store that has an artifact of its own, so that a program which uses the library carries only the
 * dependencies that it needs. The jar has them all.
 */
public final class AddOn<T> {
    public static final AddOn<ExpressionProvider> CEL = new AddOn<>(ExpressionProvider.class, "store-cel");
    public static final AddOn<SchemaFormatProvider> SCHEMA_FORMATS =
            new AddOn<>(SchemaFormatProvider.class, "store-schemas");
    public static final AddOn<RedisProvider> REDIS = new AddOn<>(RedisProvider.class, "store-redis");

    public static final AddOn<DiskProvider> DISK = new AddOn<>(DiskProvider.class, "store-disk");

    private final Class<T> type;
    private final String artifact;

    private AddOn(Class<T> type, String artifact) {
        this.type = type;
        this.artifact = artifact;
    }

    /** Empty if it is not on the class path. */
    public Optional<T> find() {
        return ServiceLoader.load(type, AddOn.class.getClassLoader()).findFirst();
    }

    /** Throws a {@link SettingsException} that names the setting and the artifact, if that is missing. */
    public T require(String setting) {
        return find().orElseThrow(() -> missing(setting, "dev.cachestore:" + artifact));
    }

    /** For settings that have been checked. */
    public T get() {
        return find().orElseThrow();
    }

    /** Vert.x runs on Netty 4.2, and a program's own dependency management may have put 4.1 in its place. */
    public static void requireNetty(String feature) {
        if (!isOnClassPath("io.netty.channel.IoHandlerFactory")) {
            throw new SettingsException(
                    feature
                            + " needs Netty 4.2, and the class path has an older one. Import netty-bom 4.2; with Spring Boot's parent, set netty.version.");
        }
    }

    public static void requireClass(String setting, String className, String artifact) {
        if (!isOnClassPath(className)) {
            throw missing(setting, artifact);
        }
    }

    private static boolean isOnClassPath(String className) {
        return AddOn.class.getResource("/" + className.replace('.', '/') + ".class") != null;
    }

    private static SettingsException missing(String setting, String artifact) {
        return new SettingsException("%s needs %s, which is not on the class path. Add it to your dependencies."
                .formatted(setting, artifact));
    }
}
