import {
  closeDescriptor,
  duplicate,
  duplicateTo,
  openFile,
  OpenFlags,
  withDescriptor,
} from "../../os/descriptors.ts";

/**
 * Deno gives a new Worker copies of descriptors 1 and 2, for good. If one were a pipe, its reader
 * would never see the end, so meanwhile they lead nowhere.
 */
export function startWorker(module: URL): Worker {
  const saved = [1, 2].map((fd) => [fd, duplicate(fd)]);
  try {
    withDescriptor(openFile("/dev/null", OpenFlags.write), (nowhere) => {
      for (const [fd] of saved) duplicateTo(nowhere, fd);
    });
    return new Worker(module, { type: "module" });
  } finally {
    for (const [fd, copy] of saved) {
      duplicateTo(copy, fd);
      closeDescriptor(copy);
    }
  }
}
