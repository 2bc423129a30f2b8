/** Reads the settings from variables, a {@code .env} file or YAML, and names each mistake. */
@Internal
@NullMarked
package dev.cachestore.runtime.config.parsing;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
