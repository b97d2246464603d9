/** That of package.json. It stands here too, since it is part of every score's signature and so of the code that a cache key covers. */
export const VERSION = '0.1.0';
