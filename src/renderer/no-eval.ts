import { z } from 'zod';

// Zod would try `new Function` as it builds schemas, which the content security policy forbids.
z.config({ jitless: true });
