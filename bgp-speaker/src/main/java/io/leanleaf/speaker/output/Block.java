package io.leanleaf.speaker.output;

import io.netty.buffer.ByteBuf;
import java.util.List;

/** The UPDATEs for a stretch of a journal that ends before {@code end}, valid while its page has this version. */
record Block(int end, int version, List<Piece> pieces, ByteBuf bytes) {}
