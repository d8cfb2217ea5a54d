// SPDX-License-Identifier: GPL-2.0
/*
 * Each record is encrypted on its own, under a random nonce. Its seal also has
 * the tag of an empty message under a second nonce, which tells a wrong key
 * from a damaged record without giving the key away.
 */
#include <crypto/aead.h>
#include <crypto/gcm.h>
#include <linux/random.h>
#include <linux/scatterlist.h>
#include <linux/vmalloc.h>

#include "cipher.h"

#define TS_TAG_SIZE	sizeof_field(struct ts_disk_seal, tag)

/* Of a nonce's first byte: set for the key check, and clear for the record. */
#define TS_NONCE_CHECK	0x80

static_assert(offsetof(struct ts_disk_seal, tag) == 0, "GCM puts the tag after the data");
static_assert(sizeof_field(struct ts_disk_seal, nonce) == GCM_AES_IV_SIZE);

/* A crypto engine may reach these bytes by DMA, so they are not on the stack. */
struct ts_key {
	struct crypto_aead *gcm;
	struct aead_request *request;
	u8 nonce[GCM_AES_IV_SIZE];
	u8 check[TS_TAG_SIZE];
};

static void ts_key_free(struct ts_key *key)
{
	if (!key)
		return;
	aead_request_free(key->request);
	crypto_free_aead(key->gcm);
	kfree_sensitive(key);
}

static struct ts_key *ts_key_make(const u8 *bytes)
{
	struct crypto_aead *gcm = crypto_alloc_aead("gcm(aes)", 0, 0);
	struct ts_key *key;
	int err;

	if (IS_ERR(gcm))
		return ERR_CAST(gcm);
	key = kzalloc(sizeof(*key), GFP_KERNEL);
	if (!key) {
		crypto_free_aead(gcm);
		return ERR_PTR(-ENOMEM);
	}
	key->gcm = gcm;
	key->request = aead_request_alloc(gcm, GFP_KERNEL);
	err = key->request ? crypto_aead_setauthsize(gcm, TS_TAG_SIZE) : -ENOMEM;
	if (!err)
		err = crypto_aead_setkey(gcm, bytes, TS_KEY_SIZE);
	if (err) {
		ts_key_free(key);
		return ERR_PTR(err);
	}
	return key;
}

/* @bytes is the key, or NULL if @settings need none. A failure changes nothing. */
enum ts_sense ts_cipher_set(struct ts_cipher *cipher, const struct ts_cipher_settings *settings,
			    const u8 *bytes)
{
	struct ts_key *key = bytes ? ts_key_make(bytes) : NULL;

	if (IS_ERR(key)) {
		pr_warn_ratelimited("tapesim: cannot use the kernel's gcm(aes) (error %ld)\n",
				    -PTR_ERR(key));
		return PTR_ERR(key) == -ENOMEM ? TS_NO_MEMORY : TS_ALGORITHM_DISABLED;
	}
	ts_key_free(cipher->key);
	cipher->key = key;
	cipher->settings = *settings;
	cipher->instance++;
	return TS_GOOD;
}

/* Forgets the key and the settings, as a loss of power does. */
void ts_cipher_clear(struct ts_cipher *cipher)
{
	ts_key_free(cipher->key);
	memset(cipher, 0, sizeof(*cipher));
}

void ts_cipher_unload(struct ts_cipher *cipher)
{
	static const struct ts_cipher_settings off;

	if (cipher->settings.clear_on_unload)
		ts_cipher_set(cipher, &off, NULL);
}

bool ts_cipher_decrypts(const struct ts_cipher *cipher)
{
	return cipher->settings.decryption == TS_DECRYPT_ONLY ||
	       cipher->settings.decryption == TS_DECRYPT_MIXED;
}

/* Works in place on @sg: @notes_len bytes to authenticate, and then @len to change. */
static int ts_key_run(struct ts_key *key, bool encrypt, struct scatterlist *sg, u32 notes_len,
		      u32 len)
{
	struct aead_request *request = key->request;
	DECLARE_CRYPTO_WAIT(wait);
	int err;

	aead_request_set_callback(request, CRYPTO_TFM_REQ_MAY_SLEEP | CRYPTO_TFM_REQ_MAY_BACKLOG,
				  crypto_req_done, &wait);
	aead_request_set_ad(request, notes_len);
	aead_request_set_crypt(request, sg, sg, len, key->nonce);
	err = encrypt ? crypto_aead_encrypt(request) : crypto_aead_decrypt(request);
	return crypto_wait_req(err, &wait);
}

/* Leaves the key check for this seal's nonce in key->check. */
static int ts_key_make_check(struct ts_key *key, const struct ts_disk_seal *seal)
{
	struct scatterlist sg;

	memcpy(key->nonce, seal->nonce, sizeof(key->nonce));
	key->nonce[0] |= TS_NONCE_CHECK;
	sg_init_one(&sg, key->check, sizeof(key->check));
	return ts_key_run(key, true, &sg, 0, 0);
}

static u32 ts_count_pages(const void *bytes, u32 len)
{
	return DIV_ROUND_UP(offset_in_page(bytes) + len, PAGE_SIZE);
}

/* Fills one entry for each page of memory from kvmalloc(), and returns the next. */
static struct scatterlist *ts_list_pages(struct scatterlist *sg, const u8 *bytes, u32 len)
{
	while (len) {
		u32 part = min_t(u32, len, PAGE_SIZE - offset_in_page(bytes));

		sg_set_page(sg, is_vmalloc_addr(bytes) ? vmalloc_to_page(bytes) : virt_to_page(bytes),
			    part, offset_in_page(bytes));
		sg = sg_next(sg);
		bytes += part;
		len -= part;
	}
	return sg;
}

static int ts_key_run_record(struct ts_key *key, bool encrypt, u8 *data, u32 len)
{
	const struct ts_disk_seal *seal = (const void *)(data + len);
	const u8 *notes = (const u8 *)&seal->notes.sure;
	u32 notes_len = sizeof(seal->notes.sure), tagged = len + TS_TAG_SIZE;
	struct sg_table table;
	int err;

	err = sg_alloc_table(&table, ts_count_pages(notes, notes_len) + ts_count_pages(data, tagged),
			     GFP_KERNEL);
	if (err)
		return err;
	ts_list_pages(ts_list_pages(table.sgl, notes, notes_len), data, tagged);
	memcpy(key->nonce, seal->nonce, sizeof(key->nonce));
	err = ts_key_run(key, encrypt, table.sgl, notes_len, encrypt ? len : tagged);
	sg_free_table(&table);
	return err;
}

/* Encrypts @len bytes in place, and puts their seal after them. */
enum ts_sense ts_cipher_seal(struct ts_cipher *cipher, u8 *data, u32 len)
{
	struct ts_disk_seal *seal = (void *)(data + len);

	*seal = (struct ts_disk_seal){ .notes = cipher->settings.notes };
	get_random_bytes(seal->nonce, sizeof(seal->nonce));
	seal->nonce[0] &= ~TS_NONCE_CHECK;
	if (ts_key_make_check(cipher->key, seal))
		return TS_NO_MEMORY;
	memcpy(seal->key_check, cipher->key->check, sizeof(seal->key_check));
	return ts_key_run_record(cipher->key, true, data, len) ? TS_NO_MEMORY : TS_GOOD;
}

/* Would the drive decrypt the record that has this seal? */
enum ts_sense ts_cipher_check_key(struct ts_cipher *cipher, const struct ts_disk_seal *seal)
{
	if (!ts_cipher_decrypts(cipher))
		return TS_CANNOT_DECRYPT;
	if (ts_key_make_check(cipher->key, seal))
		return TS_NO_MEMORY;
	if (memcmp(seal->key_check, cipher->key->check, sizeof(seal->key_check)) != 0)
		return TS_WRONG_KEY;
	return TS_GOOD;
}

/* Decrypts in place @len bytes that their seal follows. */
enum ts_sense ts_cipher_open(struct ts_cipher *cipher, u8 *data, u32 len)
{
	enum ts_sense sense = ts_cipher_check_key(cipher, (const void *)(data + len));
	int err;

	if (sense)
		return sense;
	err = ts_key_run_record(cipher->key, false, data, len);
	if (err == -EBADMSG)
		return TS_NOT_AUTHENTIC;
	return err ? TS_NO_MEMORY : TS_GOOD;
}
