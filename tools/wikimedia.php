<?php
// Writes the tables of Wikimedia's wikis and of the names of namespaces into src/Ingest/Sources.
// usage: php tools/wikimedia.php /usr/share/mediawiki CONFIG
//
// CONFIG is a folder with these parts of wikimedia/operations-mediawiki-config: the files all.dblist, sul.dblist,
// special.dblist and core-Namespaces.php, and as InitialiseSettings-excerpt.txt the entries wgCapitalLinks,
// wgLanguageCode and wgCanonicalServer of InitialiseSettings.php.
[ , $mediawiki, $config ] = $argv;
$canonical = [ 1 => 'TALK', 'USER', 'USER_TALK', 'PROJECT', 'PROJECT_TALK', 'FILE', 'FILE_TALK', 'MEDIAWIKI',
    'MEDIAWIKI_TALK', 'TEMPLATE', 'TEMPLATE_TALK', 'HELP', 'HELP_TALK', 'CATEGORY', 'CATEGORY_TALK',
    -1 => 'SPECIAL', -2 => 'MEDIA', 0 => 'MAIN', 100 => 'PORTAL', 101 => 'PORTAL_TALK', 828 => 'MODULE' ];
foreach ( $canonical as $number => $name ) {
    define( "NS_$name", $number );
}

// Where a language inflects "Wikipedia" in the name of the project's talk namespace.
const INFLECTED = [ 'ru' => 'Википедии', 'uk' => 'Вікіпедії', 'be' => 'Вікіпедыі', 'be-tarask' => 'Вікіпэдыі',
    'cs' => 'Wikipedii', 'sk' => 'Wikipédii', 'fi' => 'Wikipediasta', 'sl' => 'Wikipediji',
    'hr' => 'Wikipediji', 'sr' => 'Википедији', 'la' => 'Vicipaediae', 'lv' => 'Vikipēdijas',
    'et' => 'Vikipeedia' ];

// The namespaces that extensions add, or once added, which the configuration does not list.
const EXTENSIONS = [
    'en' => [ 4 => 'Project', 5 => 'Project talk', 710 => 'TimedText', 711 => 'TimedText talk' ],
    'enwiki' => [ 108 => 'Book', 109 => 'Book talk', 446 => 'Education Program', 447 => 'Education Program talk' ],
    'wikisource' => [ 250 => 'Page', 251 => 'Page talk', 252 => 'Index', 253 => 'Index talk' ],
    'wikidatawiki' => [ 120 => 'Property', 121 => 'Property talk', 146 => 'Lexeme', 147 => 'Lexeme talk' ],
];

function databases( string $path ): array {
    return preg_grep( '/^\w+$/', file( $path, FILE_IGNORE_NEW_LINES ) );
}

// A setting for a wiki, given its database and then its tags. A key with a plus adds to what follows it.
function setting( array $values, array $keys ): mixed {
    $added = [];
    foreach ( [ ...$keys, 'default' ] as $key ) {
        if ( array_key_exists( $key, $values ) ) {
            return is_array( $values[$key] ) ? $added + $values[$key] : $values[$key];
        }
        $added += $values["+$key"] ?? [];
    }
    return $added ?: null;
}

function messages( string $file ): array {
    [ $fallback, $namespaceNames, $namespaceAliases, $namespaceGenderAliases ] = [ '', [], [], [] ];
    if ( is_file( $file ) ) {
        require $file;
    }
    return [ array_filter( array_map( 'trim', explode( ',', $fallback ?: '' ) ) ), $namespaceNames, $namespaceAliases,
        $namespaceGenderAliases ];
}

function pairs( array $names, bool $byNumber = true ): array {
    return array_map( fn ( $key, $value ) => $byNumber ? [ $key, $value ] : [ $value, "$key" ],
        array_keys( $names ), $names );
}

// A language's names and aliases, and then those of the languages that it falls back on.
function language( string $root, string $code ): array {
    $file = fn ( $code ) => "$root/languages/messages/Messages" . ucfirst( strtr( $code, '-', '_' ) ) . '.php';
    $modules = messages( "$root/extensions-core/Scribunto/Scribunto.namespaces.php" )[1];
    $entries = [];
    foreach ( [ $code, ...messages( $file( $code ) )[0] ] as $language ) {
        [ , $names, $aliases, $genders ] = messages( $file( $language ) );
        array_push( $entries, ...pairs( $names + ( $modules[$language] ?? [] ) ), ...pairs( $aliases, false ) );
        foreach ( $genders as $number => $forms ) {
            array_push( $entries, ...array_map( fn ( $name ) => [ $number, $name ], array_values( $forms ) ) );
        }
    }
    return [ ...$entries, ...( $code === 'en' ? pairs( EXTENSIONS['en'] ) : [] ) ];
}

// The names that a large wiki had when Parsoid saved them. Old histories still have some that have gone since.
function saved( string $root, string $database ): array {
    $path = "$root/vendor/wikimedia/parsoid/baseconfig/$database.json";
    $query = is_file( $path ) ? json_decode( file_get_contents( $path ), true )['query'] : [];
    return array_map( fn ( $space ) => [ $space['id'], $space['name'] ?? $space['alias'] ?? $space['*'] ],
        [ ...$query['namespaces'] ?? [], ...$query['namespacealiases'] ?? [] ] );
}

// The entries as "number=name", each name once.
function fields( array $entries ): array {
    $names = [];
    foreach ( $entries as [ $number, $name ] ) {
        $name = strtr( "$name", '_', ' ' );
        if ( is_int( $number ) && $number > 0 && $name !== '' && !strpbrk( $name, '{$' ) ) {
            $names[mb_strtolower( $name )] ??= "$number=$name";
        }
    }
    return $names;
}

$settings = ( require "$config/core-Namespaces.php" )
    + eval( 'return [' . file_get_contents( "$config/InitialiseSettings-excerpt.txt" ) . '];' );
$shared = databases( "$config/sul.dblist" );
$special = databases( "$config/special.dblist" );
$wikis = [ '# database, host, language, whether accounts are shared, whether titles start with a capital, namespaces' ];
$languages = [];
foreach ( databases( "$config/all.dblist" ) as $database ) {
    preg_match( '/^(.*?)(wik(?:i|tionary|ibooks|imedia|inews|iquote|isource|iversity|ivoyage))$/', $database, $parts );
    $keys = [ $database, ...preg_grep( '/./', [
        preg_match( '/^wikimania\d*wiki$/', $database ) ? 'wikimania' : '',
        str_ends_with( $database, 'wikidatawiki' ) ? 'wikidata' : '',
        in_array( $database, $special ) ? 'special' : '',
        $parts[2] === 'wiki' ? 'wikipedia' : $parts[2],
    ] ) ];
    $of = fn ( $name ) => setting( $settings[$name], $keys );
    $filled = fn ( $name ) => str_replace( '$lang', strtr( $parts[1], '_', '-' ), $of( $name ) );
    $code = $filled( 'wgLanguageCode' );
    $languages[$code] ??= language( $mediawiki, $code );
    $project = $of( 'wgMetaNamespace' ) ?? 'Project';
    $inflected = $parts[2] === 'wiki' ? INFLECTED[$code] ?? $project : $project;
    $aliases = pairs( $of( 'wgNamespaceAliases' ) ?? [], false );
    $talk = array_map(
        fn ( $entry ) => [ $entry[0],
            str_replace( '$1', $project, preg_replace( '/\{\{grammar:\w+\|\$1\}\}/i', $inflected, $entry[1] ) ) ],
        array_filter( [ ...$languages[$code], ...$aliases, [ 5, '$1 talk' ] ],
            fn ( $entry ) => str_contains( $entry[1], '$1' ) ) );
    $own = fields( [ [ 4, $project ], [ 5, $of( 'wgMetaNamespaceTalk' ) ], ...$talk,
        ...pairs( $of( 'wgExtraNamespaces' ) ?? [] ), ...$aliases,
        ...pairs( setting( EXTENSIONS, $keys ) ?? [] ) ] );
    $former = array_diff_key( fields( saved( $mediawiki, $database ) ), fields( $languages[$code] ) );
    $wikis[] = implode( "\t", [ $database, parse_url( $filled( 'wgCanonicalServer' ), PHP_URL_HOST ), $code,
        (int)in_array( $database, $shared ), (int)$of( 'wgCapitalLinks' ), ...array_values( $own + $former ) ] );
}

ksort( $languages );
$lines = [ '# language, and the names of its namespaces' ];
foreach ( array_filter( $languages, 'fields' ) as $code => $entries ) {
    $lines[] = implode( "\t", [ $code, ...array_values( fields( $entries ) ) ] );
}
file_put_contents( __DIR__ . '/../src/Ingest/Sources/wikis.txt', implode( "\n", $wikis ) . "\n" );
file_put_contents( __DIR__ . '/../src/Ingest/Sources/namespaces.txt', implode( "\n", $lines ) . "\n" );
