/** An access key. */
export interface S3Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
  /** When a function's credentials stop working. It is asked again five minutes before. */
  expiration?: Date;
}

/**
 * What `stores: { s3 }` takes. Each option that is left out comes from AWS's environment variables, and then from
 * its shared files.
 */
export interface S3Options {
  /** A function is asked before each request, unless its last answer has an `expiration` that is still far off. */
  credentials?: S3Credentials | (() => S3Credentials | Promise<S3Credentials>);
  /** Signs nothing, whatever credentials there are. `AWS_NO_SIGN_REQUEST=yes` does the same. */
  anonymous?: boolean;
  /** The region to try first. By default us-east-1. A browser needs the right one, as it cannot see S3's answer. */
  region?: string;
  /** Another server that speaks S3, such as `http://127.0.0.1:8333`. The bucket is then part of the path. */
  endpoint?: string | URL;
  /** The profile to take from the shared files. */
  profile?: string;
}
