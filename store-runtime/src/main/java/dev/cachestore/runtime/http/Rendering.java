package dev.cachestore.runtime.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.Stamp;
import dev.cachestore.runtime.codec.AutoFormat;
import dev.cachestore.runtime.codec.KeyFormat;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Keys and values inside JSON, always on one line. It collects the text of several. */
final class Rendering {
    private final KeyFormat keys;
    private ByteBuf out = Unpooled.buffer();

    Rendering(KeyFormat keys) {
        this.keys = keys;
    }

    @CanIgnoreReturnValue
    Rendering text(String raw) {
        out.writeBytes(raw.getBytes(UTF_8));
        return this;
    }

    @CanIgnoreReturnValue
    Rendering string(String text) {
        return quoted(JsonStringEncoder.getInstance().quoteAsUTF8(text));
    }

    @CanIgnoreReturnValue
    Rendering key(byte[] key) {
        return keys != KeyFormat.BYTES && (isPlain(key) || AutoFormat.isUtf8(key))
                ? string(key)
                : text("{\"base64url\":\""
                        + Base64.getUrlEncoder().withoutPadding().encodeToString(key) + "\"}");
    }

    @CanIgnoreReturnValue
    Rendering value(ContentType type, byte[] value) {
        return switch (type) {
            case TEXT -> string(value);
            case BYTES -> quoted(Base64.getEncoder().encode(value));
            case JSON -> {
                byte[] line = value.clone();
                for (int at = 0; at < line.length; at++) {
                    line[at] =
                            line[at] == '\n' || line[at] == '\r' ? (byte) ' ' : line[at]; // Only ever space, in JSON.
                }
                out.writeBytes(line);
                yield this;
            }
        };
    }

    /** With a null value, a delete. */
    @CanIgnoreReturnValue
    Rendering entry(byte[] key, Stamp stamp, byte @Nullable [] value) {
        text("{\"key\":").key(key);
        if (value != null) {
            text(",\"value\":").value(stamp.contentType(), value);
            text(stamp.contentType() == ContentType.BYTES ? ",\"encoding\":\"base64\"" : "");
        }
        return text(",\"position\":\"" + stamp.position() + "\"}");
    }

    /** What has been rendered since the last call. */
    byte[] take() {
        byte[] bytes = ByteBufUtil.getBytes(out);
        out = Unpooled.buffer(); // Not cleared, which would keep the room of the largest value.
        return bytes;
    }

    private Rendering string(byte[] utf8) {
        return isPlain(utf8) ? quoted(utf8) : string(new String(utf8, UTF_8));
    }

    /** Whether it is ASCII with nothing to escape, as most text is. With no branch, the loop is vectorized. */
    private static boolean isPlain(byte[] text) {
        int negativeIfNot = 0;
        for (byte b : text) {
            negativeIfNot |= (b - ' ') | ((b ^ '"') - 1) | ((b ^ '\\') - 1);
        }
        return negativeIfNot >= 0;
    }

    private Rendering quoted(byte[] escaped) {
        out.writeByte('"').writeBytes(escaped).writeByte('"');
        return this;
    }
}
