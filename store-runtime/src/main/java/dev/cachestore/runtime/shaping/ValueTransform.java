package dev.cachestore.runtime.shaping;

import dev.cachestore.runtime.codec.TypedValue;
import org.jspecify.annotations.Nullable;

/** The library's stand-in for CEL. It throws {@link Unfit} for a bad record, and returns null to remove the key. */
public interface ValueTransform {
    @Nullable
    TypedValue apply(byte[] canonicalKey, TypedValue value);
}
