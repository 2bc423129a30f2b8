/** Users' CEL. The operator compiles it to report mistakes, and the pods to run it. */
@Internal
@NullMarked
package dev.cachestore.protocol.expression;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
