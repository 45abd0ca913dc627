// The JLX decoder, in OpenCL C 1.2. The numbered steps are those of docs/codecs/jlx.md.
//
// A work-item decodes one strip, and a work-group a few frames. Only the lengths of the
// code words must be found in turn, so the item of a frame's first strip cuts each
// column's words from the stream, between two barriers, and all do the rest at once.
//
// Every loop around a barrier counts by the kernel's arguments alone, and no index
// depends on a block's bits without a bound. Damaged frames are decoded to the end.
//
// With LOCAL_CONTEXTS, the contexts are in local memory during a launch.

#define CONTEXTS 365
#define START_A 256
#define MAX_A 2000
#define COUNT_N 56
#define MIN_C (-32)
#define MAX_C 31
#define MAX_WORD_BITS 16
#define ESCAPE_ZEROS 7

// A tile is the columns of a strip whose pixels fill a ulong, the first in its low byte.
#define TILE 8

// A Block is where a frame's bits lie in the stream, and how far they have been read.
typedef struct {
	uint start, words, position, damaged;
} Block;

// A Reader takes a tile's bits from local memory.
typedef struct {
	ulong window;
	uint held, next;
} Reader;

uint big_endian(uint word) { return as_uint(as_uchar4(word).wzyx); }

int quantise(int gradient) {
	int size = abs(gradient);
	int region = (size > 0) + (size > 2) + (size > 6) + (size > 20);
	return gradient < 0 ? -region : region;
}

// A context is 32 bits: A in the low half, then B, then C.
int a_of(uint context) { return context & 0xffff; }
int b_of(uint context) { return (int)(context << 8) >> 24; }
int c_of(uint context) { return (int)context >> 24; }

// k_of is the least k with 32 << k at least A, for step 4.
uint k_of(uint context) { return 32 - clz((uint)(a_of(context) - 1) >> 5); }

// predict is step 2.
int predict(int a, int b, int c, int correction) {
	return clamp(clamp(a + b - c, min(a, b), max(a, b)) + correction, 0, 255);
}

// update is step 5.
uint update(uint context, int e, int m) {
	int a = min(MAX_A, a_of(context) - (a_of(context) >> 4) + m);
	int b = b_of(context) + e, c = c_of(context);
	if (b <= -COUNT_N) {
		b = max(b + COUNT_N, 1 - COUNT_N);
		c = max(c - 1, MIN_C);
	} else if (b > 0) {
		b = min(b - COUNT_N, 0);
		c = min(c + 1, MAX_C);
	}
	return (uint)a | (uint)(b & 255) << 16 | (uint)c << 24;
}

// cut_words replaces each k in slots by the 32 bits that begin with its code word. Of
// those, the first MAX_WORD_BITS are the stream's.
Reader cut_words(Reader r, local const uint *bits, local uint *slots, uint count) {
	for (uint s = 0; s < count; s++) {
		uint k = slots[s];
		if (r.held < MAX_WORD_BITS) {
			r.window |= (ulong)bits[r.next++] << (32 - r.held);
			r.held += 32;
		}
		uint word = r.window >> 32, zeros = clz(word);
		uint length = zeros == ESCAPE_ZEROS ? MAX_WORD_BITS : min(zeros + 1 + k, (uint)MAX_WORD_BITS);
		slots[s] = word;
		r.window <<= length;
		r.held -= length;
	}
	return r;
}

// parse_word is step 4. An impossible word gives more than 255.
uint parse_word(uint word, uint k) {
	uint zeros = clz(word), length = zeros + 1 + k;
	if (zeros == ESCAPE_ZEROS)
		return (word >> 16 & 255) + 1;
	if (length > MAX_WORD_BITS)
		return 256;
	uint q = zeros - (zeros > ESCAPE_ZEROS);
	return q << k | (word >> (32 - length) & ((1 << k) - 1));
}

// store_tile writes count pixels. Aligned says that they begin and end on whole uints.
void store_tile(global uchar *to, ulong pixels, uint count, bool aligned) {
	if (aligned) {
		for (uint i = 0; i < count; i += 4)
			*(global uint *)(to + i) = (uint)(pixels >> 8 * i);
		return;
	}
	for (uint i = 0; i < count; i++)
		to[i] = (uchar)(pixels >> 8 * i);
}

// decode_band decodes some rows of every frame into band, one frame's after another's.
//
// Between launches, saved holds for each group the tiles of its last row, then its
// contexts, then the pixels that the next row's first will have as c. Each of those has
// the values of all items side by side, so that neighbours touch neighbouring memory.
// Blocks has an empty one for each place after the last frame.
kernel void decode_band(global const uint *stream, global Block *blocks, global ulong *saved, global uchar *band, local uint *scratch,
		uint frames, uint width, uint strips, uint columns, uint first_row, uint rows) {
	const uint items = get_local_size(0), item = get_local_id(0);
	const uint frame = get_global_id(0) / strips, strip = item % strips;
	const uint last_columns = width - (strips - 1) * columns, tiles = (columns + TILE - 1) / TILE;
	const uint own_columns = strip == strips - 1 ? last_columns : columns;
	const bool aligned = (width | columns) % 4 == 0;

	// A tile's words may begin anywhere in the first uint.
	const uint tile_words = strips * TILE * MAX_WORD_BITS / 32 + 1, frame_scratch = 1 + strips + tile_words;
	local uint *position = scratch + item / strips * frame_scratch, *slots = position + 1, *bits = slots + strips;

	global ulong *group = saved + get_group_id(0) * items * (tiles + (CONTEXTS + 1) / 2);
	global ulong *line = group + item;
	global uint *saved_contexts = (global uint *)(group + items * tiles) + item;
	global uint *saved_corner = saved_contexts + CONTEXTS * items;
	if (first_row == 0) {
		for (uint t = 0; t < tiles; t++)
			line[t * items] = 0;
		for (uint i = 0; i < CONTEXTS; i++)
			saved_contexts[i * items] = START_A;
		*saved_corner = 0;
	}
#ifdef LOCAL_CONTEXTS
	local uint *contexts = scratch + items / strips * frame_scratch + item;
	for (uint i = 0; i < CONTEXTS; i++)
		contexts[i * items] = saved_contexts[i * items];
#else
	global uint *contexts = saved_contexts;
#endif

	global const uint *block = stream + blocks[frame].start;
	const uint block_words = blocks[frame].words;
	if (strip == 0)
		*position = blocks[frame].position;
	barrier(CLK_LOCAL_MEM_FENCE);

	int corner = *saved_corner;
	uint all_m = 0;
	for (uint y = 0; y < rows; y++) {
		ulong following = line[0];
		int a = following & 255, b = a, c = corner;
		corner = b;
		for (uint t = 0; t < tiles; t++) {
			const uint first_word = *position / 32, first_bit = *position % 32;
			for (uint i = strip; i < tile_words; i += strips)
				bits[i] = first_word + i < block_words ? big_endian(block[first_word + i]) : 0;
			ulong above = following, pixels = 0;
			following = t + 1 < tiles ? line[(t + 1) * items] : 0;
			Reader reader = {0, 0, 0};

			const uint first = t * TILE, end = min(first + TILE, columns);
			for (uint x = first; x < end; x++) {
				// Step 1.
				above = x % TILE == TILE - 1 ? following : above >> 8;
				const int d = x + 1 < own_columns ? (int)(above & 255) : b;
				const int q = 81 * quantise(d - b) + 9 * quantise(b - c) + quantise(c - a), sign = q < 0 ? -1 : 1;
				const uint place = abs(q) * items, context = contexts[place], k = k_of(context);
				slots[strip] = k;
				barrier(CLK_LOCAL_MEM_FENCE);

				if (strip == 0) {
					if (x == first)
						reader = (Reader){(ulong)bits[0] << (32 + first_bit), 32 - first_bit, 1};
					reader = cut_words(reader, bits, slots, x < last_columns ? strips : strips - 1);
					*position = (first_word + reader.next) * 32 - reader.held;
				}
				barrier(CLK_LOCAL_MEM_FENCE);

				if (x < own_columns) {
					const uint parsed = parse_word(slots[strip], k);
					const int m = parsed & 255, e = (m >> 1) ^ -(m & 1);
					all_m |= parsed;
					contexts[place] = update(context, e, m);
					a = (predict(a, b, c, sign * c_of(context)) + sign * e) & 255;
					c = b;
					b = d;
					pixels |= (ulong)a << 8 * (x - first);
				}
			}
			line[t * items] = pixels;
			if (frame < frames && first < own_columns)
				store_tile(band + (frame * rows + y) * width + strip * columns + first, pixels, min(end, own_columns) - first, aligned);
		}
	}

#ifdef LOCAL_CONTEXTS
	for (uint i = 0; i < CONTEXTS; i++)
		saved_contexts[i * items] = contexts[i * items];
#endif
	*saved_corner = corner;
	if (strip == 0)
		blocks[frame].position = *position;
	if (all_m > 255)
		atomic_or(&blocks[frame].damaged, 1);
}
