package dev.cachestore.runtime.shaping;

import dev.cachestore.runtime.codec.Value;
import org.jspecify.annotations.Nullable;

/** The library's stand-in for CEL. It throws {@link Unfit} for a bad record, and returns null to remove the key. */
public interface Transform {
    @Nullable
    Value apply(byte[] canonicalKey, Value value);
}
