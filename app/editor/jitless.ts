// Zod finds out whether it may compile code by trying, which the page's policy reports as a violation.
import * as z from 'zod';

z.config({ jitless: true });
