/** The next safe step from the pods that there are to the pods that the spec asks for. Pure, and with no memory. */
@NullMarked
package dev.cachestore.operator.rollout;

import org.jspecify.annotations.NullMarked;
