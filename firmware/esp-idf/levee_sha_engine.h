/* The chip's SHA engine, for Espruino's library and the native one alike. */
#ifndef LEVEE_SHA_ENGINE_H
#define LEVEE_SHA_ENGINE_H

/* Has every hash from now on use the engine, if that proves right and quicker. */
void levee_choose_sha_engine(void);

#endif
