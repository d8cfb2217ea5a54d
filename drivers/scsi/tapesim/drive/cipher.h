/* SPDX-License-Identifier: GPL-2.0 */
/* A drive's key, and the encryption of its records with AES-256-GCM. */
#ifndef TAPESIM_CIPHER_H
#define TAPESIM_CIPHER_H

#include "../medium/medium.h"

#define TS_KEY_SIZE	32

/* SSC's own numbers */
enum ts_decryption {
	TS_DECRYPT_NONE,
	TS_DECRYPT_RAW,		/* encrypted records are read as they are stored */
	TS_DECRYPT_ONLY,	/* plain records are refused */
	TS_DECRYPT_MIXED,
};

struct ts_cipher_settings {
	bool encrypt;
	enum ts_decryption decryption;
	bool clear_on_unload;
	u8 mode_check;		/* CEEM, which is only reported */
	struct ts_disk_key_notes notes;
};

/* The drive's lock guards it. The key exists only inside @key's transform. */
struct ts_cipher {
	struct ts_cipher_settings settings;
	struct ts_key *key;	/* or NULL */
	u32 instance;		/* counts changes of the settings */
};

enum ts_sense ts_cipher_set(struct ts_cipher *cipher, const struct ts_cipher_settings *settings,
			    const u8 *key);
void ts_cipher_clear(struct ts_cipher *cipher);
void ts_cipher_unload(struct ts_cipher *cipher);
bool ts_cipher_decrypts(const struct ts_cipher *cipher);
enum ts_sense ts_cipher_check_key(struct ts_cipher *cipher, const struct ts_disk_seal *seal);
enum ts_sense ts_cipher_seal(struct ts_cipher *cipher, u8 *data, u32 len);
enum ts_sense ts_cipher_open(struct ts_cipher *cipher, u8 *data, u32 len);

#endif
