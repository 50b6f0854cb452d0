/** The release of gsh. A test keeps `package.json` in step. */
export const VERSION = "0.1.0";
