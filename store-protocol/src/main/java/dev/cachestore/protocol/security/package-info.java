/** TLS and SASL, from PEM text and passwords alone, so that a user's settings name no file and no class. */
@Internal
@NullMarked
package dev.cachestore.protocol.security;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
